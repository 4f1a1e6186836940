// Builds dist, unless it is newer than everything that could have gone into it.
import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { changedAt, npm, root } from './commands.js'

const OUTPUTS = ['dist/lib/index.js', 'dist/app/index.html', 'dist/embed/index.js']
const NOT_INPUTS = /^(\..*|node_modules|dist|tests|e2e|bench|test-results|playwright-report|.*\.tgz)$/

/** Folders count too: their time changes when a file in them is removed. */
function inputs() {
  return readdirSync(root, { withFileTypes: true })
    .filter(({ name }) => !NOT_INPUTS.test(name))
    .flatMap((entry) => {
      const inside = entry.isDirectory() ? readdirSync(join(root, entry.name), { recursive: true }) : []
      return [entry.name, ...inside.map((name) => join(entry.name, name))]
    })
}

const builtAt = Math.min(...OUTPUTS.map(changedAt))
if (inputs().some((path) => changedAt(path) >= builtAt)) {
  rmSync(join(root, 'dist'), { recursive: true, force: true })
  // `npm pack --json` runs this too, and its own output must stay readable.
  npm(['run', '--silent', 'build'], { stdio: ['ignore', process.stderr, process.stderr] })
}
