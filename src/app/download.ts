const KEEP_URL_MS = 60_000

export function download(blob: Blob, title: string, extension: string): void {
  const name = title.replaceAll(/[\\/:*?"<>|\s]+/g, ' ').trim() || 'coppice'
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(blob),
    download: `${name}.${extension}`,
  })
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_URL_MS)
}
