import { dirname, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { CoppiceError } from '../core/errors.ts'
import { quote } from '../core/words.ts'
import type { CellReport } from '../notebook/cell-report.ts'
import { isLink } from '../notebook/link.ts'
import { evaluateNotebook } from '../notebook/run-notebook.ts'
import { dataBytes, fileBytes } from './file-bytes.ts'
import { parseWanted, writeOutput } from './write-output.ts'

function describe(id: string, { headline, error, waitingFor, warnings }: CellReport): string {
  const outcome = error
    ? `failed: ${error.message}`
    : (headline ?? `not run, since ${waitingFor} has no result`)
  return [`${id}: ${outcome}`, ...warnings.map(({ message }) => `  warning: ${message}`)].join('\n')
}

/** A notebook's file or a link, and a way to the data files that it names. */
export async function openGiven(given: string) {
  const folder = isLink(given) ? '.' : dirname(given)
  const source = isLink(given) ? given : new TextDecoder().decode(await fileBytes(given))
  return { source, files: (name: string) => dataBytes(resolve(folder, name)) }
}

export async function runCommand(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { json: { type: 'boolean' }, write: { type: 'string', multiple: true } },
  })
  if (positionals.length !== 1)
    throw new CoppiceError('invalid-input', 'Give one notebook or link: coppice run NOTEBOOK|LINK [--json]')
  const [given] = positionals
  const wanted = (values.write ?? []).map(parseWanted)
  const { source, files } = await openGiven(given)
  const { report, outputsOf } = await evaluateNotebook(source, { files })

  const cells = Object.entries(report.cells)
  console.log(
    values.json ? JSON.stringify(report, null, 2) : cells.map(([id, cell]) => describe(id, cell)).join('\n'),
  )
  for (const [id, { error }] of cells) {
    if (error) throw new CoppiceError(error.code, `Cell ${quote(id)} failed: ${error.message}`)
  }
  for (const one of wanted) await writeOutput(one, outputsOf(one.cell))
}
