import { readFile, stat } from 'node:fs/promises'
import { basename } from 'node:path'
import { CoppiceError } from '../core/errors.ts'
import { ReadJob } from '../formats/read-job.ts'

const FILE_FAULTS = new Map(
  Object.entries({
    ENOENT: 'there is no such file',
    EISDIR: 'it is a folder',
    EACCES: 'permission was denied',
  }),
)

export async function fileBytes(path: string): Promise<Uint8Array> {
  const refuse = (cause: NodeJS.ErrnoException) => {
    const reason = FILE_FAULTS.get(cause.code ?? '') ?? cause.message
    throw new CoppiceError('missing-file', `Cannot open ${path}: ${reason}.`, { cause })
  }
  const { size } = await stat(path).catch(refuse)
  new ReadJob({ name: basename(path) }).checkSize(size)
  return readFile(path).catch(refuse)
}
