// People copy the address of the page that shows a table, and not of the table itself.

type Rewrite = readonly [page: RegExp, direct: string]

const FILE_PAGES: readonly Rewrite[] = [
  [
    /^https:\/\/(?:www\.)?github\.com\/([^/]+\/[^/]+)\/(?:blob|raw)\/([^?#]+).*/,
    'https://raw.githubusercontent.com/$1/$2',
  ],
  [/^(https:\/\/huggingface\.co\/datasets\/[^?#]+?)\/blob\/([^?#]+).*/, '$1/resolve/$2'],
]

const SHEET_PAGE =
  /^(https:\/\/docs\.google\.com\/spreadsheets\/(?:u\/\d+\/)?d\/(?:e\/)?[\w-]+)(?:\/(\w*)|[?#]|$)/

/** The address of the data behind a well-known kind of page. */
export function directAddress(address: string): string | undefined {
  const page = address.trim()
  const rewrite = FILE_PAGES.find(([pattern]) => pattern.test(page))
  if (rewrite) return page.replace(...rewrite)
  const [, workbook, action] = SHEET_PAGE.exec(page) ?? []
  if (!workbook || action === 'gviz' || /[?&](format|output)=/.test(page)) return undefined
  const sheet = /[?#&](gid=\d+)/.exec(page)?.[1]
  const isPublished = workbook.includes('/d/e/')
  return `${workbook}/${isPublished ? 'pub?output' : 'export?format'}=csv${sheet ? `&${sheet}` : ''}`
}
