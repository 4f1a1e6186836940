// Installs the programs that read our exports, then runs tests/interop, passing its arguments to vitest.
import { spawnSync } from 'node:child_process'
import { ensurePython } from '../bench/processes.js'
import { npm } from './commands.js'
import { installDebianPackages, mayUseDebianPackages } from './debian.js'

const daskPython = process.env.COPPICE_DASK_PYTHON ?? '/usr/bin/python3'
const importing = (name) => [daskPython, ['-c', `import ${name}`]]

/** Each Debian package, and a command that succeeds once it is there. */
const probes = {
  graphviz: ['dot', ['-V']],
  'python3-distributed': importing('distributed'),
  'python3-pandas': importing('pandas'),
  'python3-sklearn': importing('sklearn'),
}

const missing = Object.keys(probes).filter((name) => spawnSync(...probes[name]).status !== 0)
if (missing.length > 0 && !mayUseDebianPackages()) {
  console.error(
    `These tests need ${missing.join(', ')}. Install them, or for those in Python ` +
      'set COPPICE_DASK_PYTHON to a Python that has distributed, pandas and scikit-learn.',
  )
  process.exit(1)
}
if (missing.length > 0) installDebianPackages(missing)

const env = { ...process.env, COPPICE_PYTHON: ensurePython(), COPPICE_DASK_PYTHON: daskPython }
npm(['exec', '--', 'vitest', 'run', '--config', 'vitest.interop.config.ts', ...process.argv.slice(2)], {
  env,
})
