// Files that the page asks the worker to fetch, or to pack.

export async function downloadFile(address: string): Promise<File> {
  const { download, fileNameAt, parseAddress } = await import('../notebook/sources/download.ts')
  const url = parseAddress(address)
  const options = { signal: new AbortController().signal, onProgress() {} }
  return new File([await download(url, options)], fileNameAt(url))
}

export async function packPicked(
  name: string,
  files: readonly { path: string; file: Blob }[],
): Promise<Blob> {
  const found = files.map(({ path, file }) => ({
    path,
    size: file.size,
    read: async () => new Uint8Array(await file.arrayBuffer()),
  }))
  return (await import('../formats/archive/pack-folder.ts')).packFolder(name, found)
}
