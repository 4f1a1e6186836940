// The benchmark's child processes, and what they need installed.
import { execFileSync, spawnSync } from 'node:child_process'
import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { changedAt, npm, run } from '../scripts/commands.js'

const here = (...parts) => join(import.meta.dirname, ...parts)
const onWindows = process.platform === 'win32'
// Standard output is kept for the table.
const aside = { stdio: ['ignore', process.stderr, process.stderr] }

export const cache = here('.cache')

function outputOf(command, args, env = process.env) {
  return execFileSync(command, args, { env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] })
}

export function ensurePython() {
  if (process.env.COPPICE_PYTHON) return process.env.COPPICE_PYTHON
  const folder = join(cache, 'python')
  const python = join(folder, onWindows ? 'Scripts/python.exe' : 'bin/python')
  const [wanted, installed] = [here('python/requirements.txt'), join(folder, 'requirements.txt')]
  if (changedAt(installed) < changedAt(wanted)) {
    console.error('Installing the native peers. To use a Python that has them, set COPPICE_PYTHON.')
    run(onWindows ? 'python' : 'python3', ['-m', 'venv', folder], aside)
    // A machine with an index on disk may have no network, and pip would wait for it.
    const onDisk = /index-url='(file:[^\s'\\]+)/.exec(outputOf(python, ['-m', 'pip', 'config', 'list']))
    const index = onDisk ? ['--index-url', onDisk[1]] : []
    run(python, ['-m', 'pip', 'install', '--quiet', ...index, '-r', wanted], aside)
    copyFileSync(wanted, installed)
  }
  return python
}

function peerEnvironment({ threads }) {
  // These two hold OpenBLAS to an old kernel, which would slow the peers.
  const { OPENBLAS_CORETYPE: _kernel, OPENBLAS_L2_SIZE: _cache, ...env } = process.env
  if (threads) {
    for (const name of ['OMP_NUM_THREADS', 'OPENBLAS_NUM_THREADS', 'POLARS_MAX_THREADS']) env[name] = threads
  }
  return env
}

/** Runs one command of python/main.py. */
export function inPython(command, task) {
  return JSON.parse(
    outputOf(ensurePython(), [here('python/main.py'), command, JSON.stringify(task)], peerEnvironment(task)),
  )
}

/** umap-learn is timed in the first Python that has it, which may be the system's. */
export function timeUmapLearn(task) {
  const probe = ['-c', 'import importlib.util as u; exit(u.find_spec("umap") is None)']
  const python = [ensurePython(), 'python3', '/usr/bin/python3'].find(
    (one) => spawnSync(one, probe).status === 0,
  )
  if (python)
    return JSON.parse(
      outputOf(python, [here('python/umap_peer.py'), JSON.stringify(task)], peerEnvironment(task)),
    )
  console.error('umap has no native peer here. Install umap-learn, with pip or as a system package.')
  return []
}

export function timeInNode(task) {
  const result = outputOf(process.execPath, ['--expose-gc', here('in-node.js'), JSON.stringify(task)])
  return { ...JSON.parse(result), runtime: `Node ${process.versions.node}` }
}

/** Installs the JavaScript peers if need be, and gives the version of one. */
export function installedVersion(name) {
  if (changedAt(here('node_modules/.package-lock.json')) < changedAt(here('package-lock.json'))) {
    npm(['ci', '--no-audit', '--no-fund'], { ...aside, cwd: here() })
  }
  return JSON.parse(readFileSync(here('node_modules', name, 'package.json'), 'utf8')).version
}
