// The package as people get it: packed or cloned, and installed in a folder outside the checkout.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { linkTo, notebookOf, penguinCells, withCell } from '../support/notebooks.ts'
import { snippetsIn } from '../support/snippets.ts'

const INSTALL_MS = 600_000
const scratch = mkdtempSync(join(tmpdir(), 'coppice-'))
// `npm test` passes its own project down in npm_* variables.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
)
const exec = (cwd, command, ...args) => promisify(execFile)(command, args, { cwd, env })

async function packed() {
  await exec('.', 'npm', 'pack', '--pack-destination', scratch)
  return join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  )
}

/** A repository of the files as they are now, committed or not. */
async function repository() {
  const folder = join(scratch, 'repository')
  const { stdout } = await exec('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
  for (const file of stdout.split('\0').filter(existsSync)) cpSync(file, join(folder, file))
  const git = (...args) =>
    exec(
      folder,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.org',
      '-c',
      'commit.gpgsign=false',
      ...args,
    )
  await git('init')
  await git('add', '.')
  await git('commit', '-q', '-m', 'All files')
  return `git+${pathToFileURL(folder).href}`
}

afterAll(() => rmSync(scratch, { recursive: true, force: true }))

describe.each([
  ['tarball', packed],
  ['git', repository],
])('installed from a %s', (kind, makeSource) => {
  const folder = join(scratch, `user-${kind}`)
  const bin = join(folder, 'node_modules/.bin/coppice')
  const write = (name, text) => writeFileSync(join(folder, name), text)

  beforeAll(async () => {
    mkdirSync(join(folder, 'work'), { recursive: true })
    write('package.json', '{ "type": "module" }')
    await exec(folder, 'npm', 'install', '--prefer-offline', await makeSource())
    cpSync('public/samples/penguins.csv', join(folder, 'work/birds.csv'))
  }, INSTALL_MS)

  test('the library fits on threads, and lets Node exit', async () => {
    write(
      'use.js',
      `import { fit, tableFrom } from 'coppice-ml'
      const x = Float64Array.from({ length: 100_000 }, (_, row) => (row % 2) * 10 + (row % 4 < 2 ? 1 : -1))
      const model = await fit('KMeans', tableFrom({ x }), { params: { nClusters: 2, nInit: 3 }, threads: 2 })
      console.log(Math.round(model.attributes.inertia))`,
    )
    expect((await exec(folder, 'node', 'use.js')).stdout.trim()).toMatch('100000')
  })

  test('its types know each algorithm', async () => {
    write(
      'use.ts',
      `import { fit, tableFrom } from 'coppice-ml'
      export const inertia: number = (await fit('KMeans', tableFrom([]), { params: { nInit: 'auto' } })).attributes.inertia
      // @ts-expect-error
      await fit('KMeans', tableFrom([]), { params: { maxDepth: 3 } })`,
    )
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2023']
    expect(
      (await exec(folder, resolve('node_modules/.bin/tsc'), ...flags, 'use.ts').catch((error) => error))
        .stdout,
    ).toBe('')
  })

  test('coppice read shows how a file is understood', async () => {
    const { columns, rows } = JSON.parse((await exec(folder, bin, 'read', 'work/birds.csv', '--json')).stdout)
    expect(columns[0]).toEqual({ name: 'species', type: 'category', role: 'feature' })
    expect([rows.length, rows[0]]).toEqual([
      344,
      ['Adelie', 'Torgersen', 39.1, 18.7, 181, 3750, 'male', 2007],
    ])
  })

  test('coppice run gives the same score from a file beside the notebook as from a link to the sample', async () => {
    const fromFile = withCell(penguinCells, 'data', {
      op: 'File',
      params: { name: 'birds.csv' },
      target: 'species',
    })
    write('work/birds.coppice.json', JSON.stringify(notebookOf(fromFile)))
    const scoreOf = async (source) =>
      JSON.parse((await exec(folder, bin, 'run', source, '--json')).stdout).cells.score
    const score = await scoreOf('work/birds.coppice.json')
    expect(score.summary.accuracy).toBeGreaterThan(0.9)
    expect(await scoreOf(linkTo(JSON.stringify(notebookOf(penguinCells))))).toEqual(score)
  })

  test("the manual's link runs", async () => {
    const [link] = snippetsIn('sharing', 'sh')[0].match(/https[^']+/)
    expect((await exec(folder, bin, 'run', link)).stdout).toContain('150 rows')
  })

  test.each([
    [['run', 'absent.json'], /absent\.json: there is no such file/],
    [['run', linkTo(JSON.stringify(notebookOf([{ id: 'a', op: 'Oracle' }])))], /Cell "a" failed/],
    [['run', '--fast'], /--fast/],
    [['--port', 'eighty'], /--port must be/],
    [['dance'], /no command "dance"/],
  ])('a failure (%#) is one line and a non-zero exit', async (args, message) => {
    const { code, stderr } = await exec(folder, bin, ...args).catch((error) => error)
    expect(code).toBe(1)
    expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(message)])
  })

  test('coppice serves the app on loopback, isolated', async () => {
    const server = spawn(bin, ['--port', '0'], { cwd: folder })
    try {
      const [url] = String(await once(server.stdout, 'data')).match(/http:\/\/127\.0\.0\.1\S+/)
      const page = await fetch(url)
      expect(page.headers.get('cross-origin-embedder-policy')).toBe('require-corp')
      expect(await page.text()).toContain('<title>Coppice</title>')
      expect(await (await fetch(`${url}samples/iris.csv`)).text()).toMatch(/^sepal_length/)
      expect((await fetch(`${url}..%2flib/index.js`)).status).toBe(404)
    } finally {
      server.kill()
    }
  })
})
