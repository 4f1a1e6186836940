// What the exports of a notebook as code have in common: its cells in order, and names for them.
import type { CoppiceError } from '../../core/errors.ts'
import type { Notebook } from '../../notebook/document.ts'
import { Run } from '../../notebook/run.ts'
import type { Table } from '../../table/table.ts'

/** A notebook with each cell's run, in an order in which a cell follows its inputs. */
export interface Evaluated {
  readonly notebook: Notebook
  readonly cells: ReadonlyMap<string, Run | CoppiceError>
}

/** A way in which the code is not the notebook. */
export interface Difference {
  readonly cell: string
  readonly message: string
}

export interface CodeExport<Data = Blob> {
  readonly code: string
  /** The data that the code reads from its own folder, by file name. */
  readonly files: Readonly<Record<string, Data>>
  /** Also written in the code. */
  readonly differences: readonly Difference[]
}

/** With its data yet to be written, which a preview has no need of. */
export type Draft = CodeExport<Blob | Table>

/** In the notebook's own order as far as inputs allow. Cells that are not set up are told to `leaveOut`. */
export function* soundRuns(
  { cells }: Evaluated,
  leaveOut: (cell: string, message: string) => void,
): Generator<Run> {
  const unsound = new Set<string>()
  for (const [id, outcome] of cells) {
    const lacking =
      outcome instanceof Run ? outcome.plan.wires.find(({ cell }) => unsound.has(cell)) : undefined
    if (outcome instanceof Run && !lacking) {
      yield outcome
      continue
    }
    unsound.add(id)
    leaveOut(
      id,
      outcome instanceof Run ? `Left out, as ${lacking!.cell} is.` : `Left out. ${outcome.message}`,
    )
  }
}

const WRAPPED = /\S.{0,95}(?=\s|$)|\S+/g

/** Lines for a comment. Every line break of either language ends one, so that users' text cannot become code. */
export function commentLines(mark: string, text: string): string {
  return text
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .flatMap((line) => line.match(WRAPPED) ?? [''])
    .map((line) => `${mark} ${line.replaceAll(/\p{Cc}/gu, ' ')}`.trimEnd())
    .join('\n')
}

/** Gives out identifiers, each once. */
export class Names {
  readonly #taken: Set<string>

  constructor(reserved: string) {
    this.#taken = new Set(reserved.split(/\s+/))
  }

  claim(wanted: string): string {
    const plain = wanted.replaceAll(/[^A-Za-z\d]+/g, '_').replaceAll(/^_|_$/g, '')
    // Classes and constants start with a capital, so these never do.
    const stem = /^[a-z]/i.test(plain) ? plain[0].toLowerCase() + plain.slice(1) : `step${plain}`
    let name = stem
    for (let suffix = 2; this.#taken.has(name); suffix++) name = `${stem}${suffix}`
    this.#taken.add(name)
    return name
  }
}
