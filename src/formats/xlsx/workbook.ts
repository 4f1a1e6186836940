// The parts of a workbook that its sheets share.
import type { Zip, ZipEntry } from '../archive/zip.ts'
import { readCellFormats } from './cell-formats.ts'
import type { CellFormat } from './cell-formats.ts'
import { findElements, unescapeXml, visitXml } from './xml.ts'

export interface Sheet {
  readonly name: string
  readonly entry: ZipEntry
  readonly isHidden: boolean
}

export interface Workbook {
  readonly sheets: readonly Sheet[]
  readonly strings: readonly string[]
  readonly formats: readonly (CellFormat | undefined)[]
}

/** More would not fit in memory beside the table. */
const MOST_STRINGS = 2 ** 25

/** Gathers the text of a string or cell from its runs, without the phonetic guides. */
export class CellText {
  #text = ''
  #isInText = false
  #isInGuide = false

  open(name: string): void {
    if (name === 'rPh') this.#isInGuide = true
    this.#isInText = (name === 't' || name === 'v') && !this.#isInGuide
  }

  add(text: string): void {
    if (this.#isInText) this.#text += text
  }

  close(name: string): void {
    if (name === 'rPh') this.#isInGuide = false
    this.#isInText = false
  }

  take(): string {
    const text = this.#text
    this.#text = ''
    if (!text.includes('_x')) return text
    return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
  }
}

async function readStrings(zip: Zip, path: string): Promise<string[]> {
  const strings: string[] = []
  const entry = zip.find(path)
  if (!entry) return strings
  const gathered = new CellText()
  await visitXml(zip, entry, {
    open: (name) => gathered.open(name),
    text: (text) => gathered.add(text),
    close(name) {
      gathered.close(name)
      if (name === 'si' && strings.push(gathered.take()) > MOST_STRINGS) throw new Error('Too many strings.')
    },
  })
  return strings
}

export async function readWorkbook(zip: Zip): Promise<Workbook> {
  const relations = (await findElements(zip, 'xl/_rels/workbook.xml.rels', 'Relationship')).map(
    ([, { Id, Type, Target }]) => ({
      id: Id,
      kind: Type?.split('/').at(-1),
      path: decodeURIComponent(new URL(unescapeXml(Target), 'file:///xl/').pathname.slice(1)),
    }),
  )
  const pathOf = (kind: string) =>
    relations.find((relation) => relation.kind === kind)?.path ?? `xl/${kind}.xml`
  const sheets: Sheet[] = []
  let countsFrom1904 = false
  for (const [name, attributes] of await findElements(zip, 'xl/workbook.xml', 'workbookPr', 'sheet')) {
    countsFrom1904 ||= attributes.date1904 === '1' || attributes.date1904 === 'true'
    if (name !== 'sheet') continue
    const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]
    const relation = relations.find((candidate) => candidate.id === id)
    if (relation?.kind !== 'worksheet') continue
    const entry = zip.find(relation.path)
    if (!entry) throw new Error('A sheet is missing.')
    sheets.push({
      name: unescapeXml(attributes.name),
      entry,
      isHidden: /hidden/i.test(attributes.state ?? ''),
    })
  }
  if (sheets.length === 0) throw new Error('There are no sheets.')
  const formats = await readCellFormats(zip, pathOf('styles'), countsFrom1904)
  return { sheets, formats, strings: await readStrings(zip, pathOf('sharedStrings')) }
}
