import { Parser } from 'saxen'
import type { Zip, ZipEntry } from '../archive/zip.ts'

export type Attributes = Readonly<Record<string, string | undefined>>

/** Names come without their prefix. */
export interface XmlVisitor {
  open?: (name: string, attributes: () => Attributes) => void
  text?: (text: string) => void
  close?: (name: string) => void
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }
/** Far more than a workbook needs. The parser would keep whatever is unfinished. */
const LONGEST_TOKEN = 2 ** 22
const DEEPEST = 256

/** saxen's own decoder breaks characters past U+FFFF. */
export function unescapeXml(text = ''): string {
  if (!text.includes('&')) return text
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(x?[\da-f]+));/gi, (entity, name: string, code: string) =>
    name ? (ENTITIES[name] ?? entity) : String.fromCodePoint(Number(`0${code}`)),
  )
}

const localName = (name: string) => (name.includes(':') ? name.slice(name.indexOf(':') + 1) : name)

/** Parses an entry while it is unpacked, so that a large sheet is never held whole. */
export async function visitXml(
  zip: Zip,
  entry: ZipEntry,
  { open, text, close }: XmlVisitor,
  onProgress?: (fraction: number) => void,
): Promise<void> {
  let [read, readAtLastTag, depth] = [0, 0, 0]
  const parser = new Parser()
  parser.on('openTag', (name, attributes) => {
    readAtLastTag = read
    if (++depth > DEEPEST) throw new Error('The XML is nested too deeply.')
    open?.(localName(name), attributes)
  })
  parser.on('closeTag', (name) => {
    depth--
    close?.(localName(name))
  })
  if (text) parser.on('text', (value) => text(unescapeXml(value))).on('cdata', text)
  let decoder: TextDecoder | undefined
  await zip.stream(entry, (chunk) => {
    if (read - readAtLastTag > LONGEST_TOKEN) throw new Error('The XML has a token without end.')
    read += chunk.length
    decoder ??= new TextDecoder(chunk[0] === 0xff ? 'utf-16le' : 'utf-8')
    parser.write(decoder.decode(chunk, { stream: true }))
    onProgress?.(read / entry.size)
  })
  parser.end()
}

/** The attributes of every element with that name, if the entry exists. */
export async function findElements(
  zip: Zip,
  path: string,
  ...names: string[]
): Promise<[string, Attributes][]> {
  const found: [string, Attributes][] = []
  const entry = zip.find(path)
  const open: XmlVisitor['open'] = (name, attributes) => {
    if (names.includes(name) && found.push([name, attributes()]) > 2 ** 20)
      throw new Error('Too many elements.')
  }
  if (entry) await visitXml(zip, entry, { open })
  return found
}
