import { readFile, writeFile } from 'node:fs/promises'
import { basename, dirname, extname, join } from 'node:path'
import { parseArgs } from 'node:util'
import { CoppiceError } from '../core/errors.ts'
import { quote } from '../core/words.ts'
import { exportNotebook } from '../export/code/export-notebook.ts'
import type { Language } from '../export/code/languages.ts'
import { openGiven } from './run.ts'

const LANGUAGES = new Map<string, Language>([
  ['.py', 'python'],
  ['.ipynb', 'jupyter'],
  ['.ts', 'typescript'],
  ['.mts', 'typescript'],
])

export async function exportCommand(args: string[]): Promise<void> {
  const { positionals } = parseArgs({ args, allowPositionals: true })
  const [given, path = ''] = positionals
  const language = LANGUAGES.get(extname(path).toLowerCase())
  if (positionals.length !== 2 || !language)
    throw new CoppiceError(
      'invalid-input',
      'Give a notebook and a .py, .ipynb or .mts file: coppice export NOTEBOOK|LINK FILE',
    )
  const { source, files: read } = await openGiven(given)
  const { code, files, differences } = await exportNotebook(source, language, { files: read })
  const fresh = new Map<string, Uint8Array>()
  for (const [name, file] of Object.entries(files)) {
    const [beside, bytes] = [join(dirname(path), name), new Uint8Array(await file.arrayBuffer())]
    const present = await readFile(beside).catch(() => undefined)
    // The user named only the code's file, and their own data may well have this name.
    if (present && !present.equals(bytes)) {
      const message = `${basename(path)} needs its data as ${quote(beside)}, which is another file. Export to an empty folder.`
      throw new CoppiceError('invalid-input', message)
    }
    if (!present) fresh.set(beside, bytes)
  }
  for (const [name, content] of [[path, code] as const, ...fresh]) {
    await writeFile(name, content)
    console.log(`Wrote ${name}`)
  }
  for (const { cell, message } of differences) console.log(`${cell}: ${message}`)
}
