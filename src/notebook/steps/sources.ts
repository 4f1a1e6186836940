import { CoppiceError } from '../../core/errors.ts'
import type { FileReference } from '../../core/file-references.ts'
import { param } from '../../core/params.ts'
import { quote } from '../../core/words.ts'
import type { Host } from '../host.ts'
import { samples } from '../samples.ts'
import type { readSource as ReadSource } from '../sources/read-source.ts'
import { defineStep, tablePort } from '../step.ts'

const source = { group: 'Data', inputs: [], outputs: [tablePort], picture: 'table' } as const

const importSchema = {
  read: param.object({
    label: 'Import choices',
    help: 'How the file is read, where that should not be guessed.',
    editor: 'import',
  }),
}

const readSource: typeof ReadSource = async (...given) =>
  (await import('../sources/read-source.ts')).readSource(...given)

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

export const fileParams = {
  name: param.text({ label: 'File', help: "The file's name.", default: '', hidden: true }),
  sha256: param.text({
    label: 'Fingerprint',
    help: 'The SHA-256 of the file, which tells it from others of the same name.',
    default: '',
    hidden: true,
  }),
}

export async function fileAt(host: Host, { name, sha256 }: FileReference): Promise<Blob> {
  if (name === '') throw new CoppiceError('missing-file', 'No file has been chosen.')
  const blob = await host.file({ name, sha256: sha256.toLowerCase() })
  if (!blob) throw new CoppiceError('missing-file', `The file ${quote(name)} was not found.`)
  return blob
}

export const fileStep = defineStep(
  {
    ...source,
    op: 'File',
    title: 'File',
    summary: 'Reads a file of your own, which never leaves this device.',
    params: {
      ...fileParams,
      ...importSchema,
    },
  },
  (context) => readSource(context, context.params.name, () => fileAt(context.host, context.params)),
)

export const urlStep = defineStep(
  {
    ...source,
    op: 'Url',
    title: 'Web address',
    summary: 'Fetches a public data file from a URL, without cookies.',
    params: {
      url: param.text({
        label: 'Address',
        help: 'Where the file is, starting with https://. Press Enter to fetch it.',
        default: '',
        editor: 'address',
      }),
      ...importSchema,
    },
  },
  async (context) => (await import('../sources/read-url.ts')).readUrl(context, context.params.url),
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
