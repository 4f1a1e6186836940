// A folder that was dropped or picked, as one file.
import { engine } from '../engine.ts'
import { notify } from '../notices.tsx'

interface Found {
  readonly path: string
  readonly file: File
}

/** Browsers list a folder about a hundred entries at a time. */
async function entriesOf(folder: FileSystemEntry): Promise<FileSystemEntry[]> {
  const reader = (folder as FileSystemDirectoryEntry).createReader()
  const entries: FileSystemEntry[] = []
  for (;;) {
    const more = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    )
    if (more.length === 0) return entries
    for (const entry of more) entries.push(entry)
  }
}

async function filesIn(entries: readonly FileSystemEntry[], above = ''): Promise<Found[]> {
  async function within(entry: FileSystemEntry): Promise<Found[]> {
    const path = above + entry.name
    if (entry.isDirectory) return filesIn(await entriesOf(entry), `${path}/`)
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    )
    return [{ path, file }]
  }
  return (await Promise.all(entries.filter(({ name }) => !name.startsWith('.')).map(within))).flat()
}

async function asFile(name: string, files: Promise<Found[]> | Found[]): Promise<File> {
  notify('folder', { text: `Reading the files in ${name}…` })
  try {
    return new File([await engine().packFolder(name, await files)], name)
  } finally {
    notify('folder', undefined)
  }
}

/** Several folders dropped together are the classes of one collection. */
export async function droppedFolders(entries: readonly FileSystemEntry[]): Promise<File> {
  if (entries.length === 1) return asFile(entries[0].name, filesIn(await entriesOf(entries[0])))
  return asFile('documents', filesIn(entries))
}

export function pickedFolder(files: readonly File[]): Promise<File> {
  const [name] = files[0].webkitRelativePath.split('/')
  return asFile(
    name,
    files.map((file) => ({ path: file.webkitRelativePath.slice(name.length + 1), file })),
  )
}
