/** Pasted text becomes a file and not an Inline cell, so that it stays out of shared links. */
export function pastedFile(text: string): File {
  return new File([text], 'Pasted table', { type: 'text/plain' })
}

/** What a paste outside a text field should open. */
export function filesInClipboard(clipboard: Pick<DataTransfer, 'files' | 'getData'>): File[] {
  // A spreadsheet also offers a picture of the copied cells.
  const files = [...clipboard.files].filter(({ type }) => !type.startsWith('image/'))
  if (files.length > 0) return files
  const text = clipboard.getData('text/plain')
  if (/[\r\n]/.test(text.trim())) return [pastedFile(text)]
  throw new Error(
    'The clipboard holds no table. Copy two rows or more, with the column names, and paste again.',
  )
}
