import { readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { expect, test } from 'vitest'
import { minimize } from '../../src/index.ts'

/** The modules and packages that load with a module, leaving out those that it imports on demand. */
function loadedWith(entry) {
  const found = new Set<string>([entry])
  for (const file of found) {
    if (!/^src\/.*\.tsx?$/.test(file)) continue
    const imports = readFileSync(file, 'utf8').matchAll(/^(?:import|export) (?!type )[^'=(]*?from '(.+?)'/gm)
    for (const [, name] of imports)
      found.add(name.startsWith('.') ? posix.join(posix.dirname(file), name) : name)
  }
  return [...found]
}

const FAMILIES =
  /\/(updating|rules|graphs|optimise|race|tours|search-trees|forecast)\/|^(mnemonist|graphology)/
const codeWith = (entry) =>
  loadedWith(entry)
    .filter((file) => FAMILIES.test(file) && !/(options|declarations?|landscapes)\.ts$/.test(file))
    .map((file) => file.replace('src/ml/', ''))
    .toSorted()

test('importing the library loads, of the later families, only what a synchronous function or tuning needs', () => {
  expect(codeWith('src/index.ts')).toEqual([
    'forecast/index.ts',
    'optimise/lbfgs.ts',
    'search-trees/binary-search-tree.ts',
    'search-trees/index.ts',
    'search-trees/stepped-tree.ts',
  ])
})

test.each(['src/worker/main.ts', 'src/app/main.tsx'])('%s starts with nothing of them', (entry) => {
  expect(loadedWith(entry).length).toBeGreaterThan(30)
  expect(loadedWith(entry).filter((file) => FAMILIES.test(file))).toEqual([])
})

test('options may be changed while the code loads', async () => {
  const options = { start: [0], bounds: [[-1, 1]] as [number, number][] }
  const pending = minimize('(x - 3)^2', options)
  options.bounds = [[-2, 2]]
  expect((await pending).point[0]).toBeCloseTo(1)
})
