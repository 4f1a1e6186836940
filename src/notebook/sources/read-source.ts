// What the steps that read a file have in common.
import { CoppiceError } from '../../core/errors.ts'
import { ownValue } from '../../core/json.ts'
import type { ObjectParam } from '../../core/params.ts'
import type { Warning } from '../../core/warnings.ts'
import { listWords, quote } from '../../core/words.ts'
import { readTableWithReport } from '../../formats/read-table.ts'
import type { ImportChoices, ReadOptions, TableWithReport } from '../../formats/read-table.ts'
import type { Table } from '../../table/table.ts'
import type { Host } from '../host.ts'
import type { StepContext, StepResult } from '../step.ts'
import { tableResult } from '../steps/table-result.ts'

export type SourceContext = StepContext<{ read: ObjectParam }>

/** How far a run got. Without `loaded`, the content could not be read. */
export interface Attempt {
  readonly content: Blob | string
  readonly loaded?: TableWithReport
  readonly warnings?: readonly Warning[]
}

/** By a run's parameters, so that the import panel can look into a run that has failed. */
export const attempts = new WeakMap<object, Attempt>()

// Choosing another target or seed reruns a source. Its table is still in use then, and need not be read again.
const alreadyRead = new WeakMap<Host, Map<string, WeakRef<Required<Attempt>>>>()

/** Another header, separator or sheet gives other columns. Choices for the old ones wait, in case those return. */
async function readContent(content: Blob | string, options: ReadOptions): Promise<Required<Attempt>> {
  try {
    const loaded = await readTableWithReport(content, options)
    return { content, loaded, warnings: loaded.table.warnings }
  } catch (error) {
    if (!(error instanceof CoppiceError && error.code === 'unknown-column')) throw error
  }
  const plain = await readTableWithReport(content, { ...options, columns: undefined })
  const chosen = Object.entries(options.columns ?? {})
  const present = chosen.filter(([name]) => plain.table.has(name))
  const absent = chosen.filter(([name]) => !plain.table.has(name)).map(([name]) => quote(name))
  const columns = Object.fromEntries(present)
  const loaded = present.length > 0 ? await readTableWithReport(content, { ...options, columns }) : plain
  const message = `The import choices for ${listWords(absent, 'and', 4)} were not used: the table has no such column.`
  return { content, loaded, warnings: [...loaded.table.warnings, { code: 'unused-choices', message }] }
}

/** A cell keeps import choices under `read`, and merges a remedy into them, so the remedy holds only what it changes. */
function asCellWarning({ remedy, ...warning }: Warning, given: ImportChoices): Warning {
  if (!remedy?.params) return warning
  const { columns, ...rest } = remedy.params as ImportChoices
  const changed = Object.entries(columns ?? {}).filter(
    ([name, choices]) => JSON.stringify(choices) !== JSON.stringify(ownValue(given.columns, name)),
  )
  const read = { ...rest, ...(columns && { columns: Object.fromEntries(changed) }) }
  return { ...warning, remedy: { label: remedy.label, params: { read } } }
}

/** A sample's usual target gives way to the user's import choices. */
function keepsUsualTarget(table: Table, target: string, { columns }: ImportChoices): boolean {
  const isOverruled = ownValue(columns, target)?.role || table.columns.some(({ role }) => role === 'target')
  return table.has(target) && !isOverruled
}

export async function readSource(
  { cell, params, host, signal, report }: SourceContext,
  name: string,
  load: () => Promise<Blob | string>,
  usualTarget?: string,
): Promise<StepResult> {
  const known = alreadyRead.get(host) ?? new Map<string, WeakRef<Required<Attempt>>>()
  alreadyRead.set(host, known)
  for (const [key, kept] of known) if (!kept.deref()) known.delete(key)
  const key = JSON.stringify([cell.op, params])
  let attempt = known.get(key)?.deref()
  if (!attempt) {
    const content = await load()
    attempts.set(params, { content })
    const onProgress = (progress: number) => void report({ progress, label: 'reading' })
    attempt = await readContent(content, { ...params.read, name, signal, onProgress })
    known.set(key, new WeakRef(attempt))
  }
  attempts.set(params, attempt)

  const { loaded, warnings } = attempt
  const isUsual = usualTarget !== undefined && keepsUsualTarget(loaded.table, usualTarget, params.read)
  const target = cell.target ?? (isUsual ? usualTarget : undefined)
  const table = target === undefined ? loaded.table : loaded.table.withTarget(target)
  const cellWarnings = warnings.map((warning) => asCellWarning(warning, params.read))
  return { ...tableResult(table, cellWarnings), detail: loaded }
}
