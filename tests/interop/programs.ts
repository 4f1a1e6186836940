// Runs the other programs that must accept our exports. `npm run test:interop` installs them.
import { spawn } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'

/** Has the benchmark's peers, safetensors and onnxruntime. */
export const python = process.env.COPPICE_PYTHON ?? 'python3'
/** Has distributed, pandas and scikit-learn. */
export const daskPython = process.env.COPPICE_DASK_PYTHON ?? '/usr/bin/python3'

/** A folder with these files in it, removed when the calling test ends. */
export function folderWith(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'coppice-interop-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  return folder
}

/** Gives standard output, or fails with standard error. */
export async function runProgram(
  command: string,
  args: string[],
  { cwd, input = '' }: { cwd?: string; input?: string } = {},
): Promise<string> {
  const child = spawn(command, args, { cwd, env: { ...process.env, PYTHONUTF8: '1' } })
  const ended = new Promise((resolve, reject) => child.on('close', resolve).on('error', reject))
  // A program that fails before reading its input is reported by its status.
  child.stdin.on('error', () => {}).end(input)
  const [status, output, errors] = await Promise.all([ended, text(child.stdout), text(child.stderr)])
  if (status !== 0) throw new Error(`${command} ended with status ${String(status)}:\n${errors}`)
  return output
}

/** Runs Python code that reads `given` and sets `result`, both JSON, in a folder that holds `files`. */
export async function inPython<Result>(
  code: string,
  { given = null, files }: { given?: unknown; files?: Record<string, string | Uint8Array> } = {},
): Promise<Result> {
  const program = `import json, sys\ngiven = json.load(sys.stdin)\n${code}\nprint()\nprint(json.dumps(result, allow_nan=False))`
  const options = { cwd: folderWith(files), input: JSON.stringify(given) }
  const output = await runProgram(python, ['-c', program], options)
  return JSON.parse(output.trimEnd().split('\n').at(-1)!) as Result
}
