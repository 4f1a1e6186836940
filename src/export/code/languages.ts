import { zipSync } from 'fflate'
import { writeCsv } from '../../formats/write-csv.ts'
import type { Host } from '../../notebook/host.ts'
import type { CodeExport, Draft, Evaluated } from './cells.ts'
import { fileNameOf } from './file-names.ts'
import { toJupyter, toPython } from './python/to-python.ts'
import { toTypeScript } from './typescript.ts'

export const languages = {
  python: { extension: 'py', write: toPython },
  jupyter: { extension: 'ipynb', write: toJupyter },
  typescript: { extension: 'mts', write: toTypeScript },
} satisfies Record<string, { extension: string; write: (evaluated: Evaluated, host: Host) => Promise<Draft> }>

export type Language = keyof typeof languages

export async function withDataWritten(draft: Draft): Promise<CodeExport> {
  const files: [string, Blob][] = []
  for (const [name, data] of Object.entries(draft.files))
    files.push([name, data instanceof Blob ? data : await writeCsv(data)])
  return { ...draft, files: Object.fromEntries(files) }
}

/** One download: the code alone, or a zip of it with its data. */
export async function bundle({ code, files }: CodeExport, language: Language) {
  const { extension } = languages[language]
  if (Object.keys(files).length === 0) return { content: new Blob([code]), extension }
  const name = fileNameOf(
    `notebook.${extension}`,
    new Set(Object.keys(files).map((taken) => taken.toLowerCase())),
  )
  const entries: [string, Uint8Array][] = [[name, new TextEncoder().encode(code)]]
  for (const [path, file] of Object.entries(files))
    entries.push([path, new Uint8Array(await file.arrayBuffer())])
  // Stored as they are, since compressing large data would hold up the notebook.
  return { content: new Blob([zipSync(Object.fromEntries(entries), { level: 0 }).slice()]), extension: 'zip' }
}
