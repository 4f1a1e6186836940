import { readdir, readFile, stat } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { CoppiceError } from '../core/errors.ts'
import { packFolder } from '../formats/archive/pack-folder.ts'
import type { FolderFile } from '../formats/archive/pack-folder.ts'
import { ReadJob } from '../formats/read-job.ts'

const FILE_FAULTS = new Map(
  Object.entries({
    ENOENT: 'there is no such file',
    EISDIR: 'it is a folder',
    EACCES: 'permission was denied',
  }),
)

function refusing(path: string) {
  return (cause: NodeJS.ErrnoException) => {
    const reason = FILE_FAULTS.get(cause.code ?? '') ?? cause.message
    throw new CoppiceError('missing-file', `Cannot open ${path}: ${reason}.`, { cause })
  }
}

export async function fileBytes(path: string): Promise<Uint8Array> {
  const { size } = await stat(path).catch(refusing(path))
  new ReadJob({ name: basename(path) }).checkSize(size)
  return readFile(path).catch(refusing(path))
}

/** Links to folders are not followed, since they can form a circle. */
async function* filesIn(folder: string, above = ''): AsyncGenerator<FolderFile> {
  for (const entry of await readdir(folder, { withFileTypes: true }).catch(refusing(folder))) {
    if (entry.name.startsWith('.')) continue
    const path = join(folder, entry.name)
    if (entry.isDirectory()) yield* filesIn(path, `${above}${entry.name}/`)
    const facts = await stat(path).catch(refusing(path))
    if (!facts.isFile()) continue
    yield { path: above + entry.name, size: facts.size, read: () => readFile(path).catch(refusing(path)) }
  }
}

/** A file as it is, or a folder as a zip archive. */
export async function dataBytes(path: string): Promise<Uint8Array> {
  if (!(await stat(path).catch(refusing(path))).isDirectory()) return fileBytes(path)
  return new Uint8Array(await (await packFolder(path, filesIn(path))).arrayBuffer())
}
