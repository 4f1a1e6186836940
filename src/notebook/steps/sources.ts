import { CoppiceError } from '../../core/errors.ts'
import { param } from '../../core/params.ts'
import type { Warning } from '../../core/warnings.ts'
import { quote } from '../../core/words.ts'
import { readTableWithReport } from '../../formats/read-table.ts'
import type { TableWithReport } from '../../formats/read-table.ts'
import type { Host } from '../host.ts'
import { samples } from '../samples.ts'
import { defineStep, tablePort } from '../step.ts'
import type { StepContext, StepResult } from '../step.ts'
import { tableResult } from './table-result.ts'

const source = { group: 'Data', inputs: [], outputs: [tablePort], picture: 'table' } as const

const importSchema = {
  read: param.object({
    label: 'Import choices',
    help: 'How the file is read, where that should not be guessed.',
  }),
}

// Choosing another target or seed reruns a source. Its table is still in use then, and need not be read again.
const alreadyRead = new WeakMap<Host, Map<string, WeakRef<TableWithReport>>>()

async function readSource(
  { cell, params, host, signal, report }: StepContext<typeof importSchema>,
  name: string,
  load: () => Promise<Blob | string>,
  usualTarget?: string,
): Promise<StepResult> {
  const tables = alreadyRead.get(host) ?? new Map<string, WeakRef<TableWithReport>>()
  alreadyRead.set(host, tables)
  for (const [key, kept] of tables) if (!kept.deref()) tables.delete(key)
  const key = JSON.stringify([cell.op, params])
  const onProgress = (progress: number) => void report({ progress, label: 'reading' })
  const loaded =
    tables.get(key)?.deref() ??
    (await readTableWithReport(await load(), { ...params.read, name, signal, onProgress }))
  tables.set(key, new WeakRef(loaded))
  const target = cell.target ?? usualTarget
  const table = target === undefined ? loaded.table : loaded.table.withTarget(target)
  return { ...tableResult(table, table.warnings.map(withRemedyUnderRead)), detail: loaded }
}

/** The reader's remedies are import choices, which a cell keeps under `read`. */
function withRemedyUnderRead({ remedy, ...warning }: Warning): Warning {
  return remedy?.params
    ? { ...warning, remedy: { label: remedy.label, params: { read: remedy.params } } }
    : warning
}

export const sampleStep = defineStep(
  {
    ...source,
    op: 'Sample',
    title: 'Sample',
    summary: 'Loads one of the tables that come with Coppice.',
    params: {
      name: param.choice({
        label: 'Sample',
        help: 'Which table to load.',
        default: 'penguins',
        options: samples.map(({ name, title }) => ({ value: name, label: title })),
      }),
      ...importSchema,
    },
  },
  (context) => {
    const { file, target } = samples.find(({ name }) => name === context.params.name)!
    return readSource(context, file, () => context.host.sample(file), target)
  },
)

export const fileStep = defineStep(
  {
    ...source,
    op: 'File',
    title: 'File',
    summary: 'Reads a file of your own, which never leaves this device.',
    params: {
      name: param.text({ label: 'File', help: "The file's name.", default: '', hidden: true }),
      sha256: param.text({
        label: 'Fingerprint',
        help: 'The SHA-256 of the file, which tells it from others of the same name.',
        default: '',
        hidden: true,
      }),
      ...importSchema,
    },
  },
  (context) => {
    const { name, sha256 } = context.params
    return readSource(context, name, async () => {
      if (name === '') throw new CoppiceError('missing-file', 'No file has been chosen.')
      const blob = await context.host.file({ name, sha256: sha256.toLowerCase() })
      if (!blob) throw new CoppiceError('missing-file', `The file ${quote(name)} was not found.`)
      return blob
    })
  },
)

export const inlineStep = defineStep(
  {
    ...source,
    op: 'Inline',
    title: 'Typed table',
    summary: 'A small table typed or pasted as CSV, and kept inside the notebook.',
    params: {
      csv: param.text({
        label: 'CSV',
        help: 'A line of column names, then a line for each row.',
        default: '',
        multiline: true,
      }),
      ...importSchema,
    },
  },
  (context) => readSource(context, 'The typed table', () => Promise.resolve(context.params.csv)),
)
