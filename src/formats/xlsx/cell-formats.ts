// A sheet stores dates, times and padded codes as plain numbers. Only a cell's format tells them apart.
import type { Zip } from '../archive/zip.ts'
import { clockTime, DAY_MS, Duration } from '../values/spellings.ts'
import { findElements, unescapeXml } from './xml.ts'

export type CellFormat = (value: number) => unknown

const LAST_DAY = 2_958_466

/** Stand-ins for the formats that a file names only by number (ECMA-376, 18.8.30). */
function builtInCode(id: number): string {
  const within = (...ranges: [number, number][]) => ranges.some(([from, to]) => id >= from && id <= to)
  if (within([18, 21], [32, 33], [45, 45], [47, 47])) return 'h:mm'
  if (within([14, 22], [27, 36], [50, 58], [71, 81])) return 'yyyy-mm-dd'
  return id === 46 ? '[h]:mm' : ''
}

function dateOf(serial: number, countsFrom1904: boolean): Date | number {
  if (serial >= LAST_DAY) return serial
  // Excel counts a 29 February 1900 that never was.
  const epoch = countsFrom1904
    ? Date.UTC(1904, 0, 1)
    : Date.UTC(1899, 11, serial > 0 && serial < 60 ? 31 : 30)
  return new Date(epoch + Math.round(serial * DAY_MS))
}

/** A code as a pattern such as 00000 or 00000-0000 shows it. */
function padded(value: number, pattern: string): string | number {
  if (!Number.isSafeInteger(value) || value < 0) return value
  const digits = String(value).split('')
  const places = pattern.split('').toReversed()
  const shown = places.map((place) => (place === '0' ? (digits.pop() ?? '0') : place))
  return [...digits, ...shown.toReversed()].join('')
}

function formatFor(code: string, countsFrom1904: boolean): CellFormat | undefined {
  if (/^00+(\\?-0+)*$/.test(code)) return (value) => padded(value, code.replaceAll('\\', ''))
  const [bare] = code.replace(/"[^"]*"|[\\_*].|\[(?!(h+|m+|s+)\])[^\]]*\]|general/gi, '').split(';')
  if (bare.includes('[')) return (days) => new Duration(Math.round(days * DAY_MS) / 1000)
  if (!/[ymdhs]/i.test(bare)) return undefined
  const showsDay = /[yd]|mmm/i.test(bare)
  return (days) =>
    !showsDay && days >= 0 && days < 1 ? clockTime(Math.round(days * DAY_MS)) : dateOf(days, countsFrom1904)
}

/** By a cell's style number. Undefined where a number is only a number. */
export async function readCellFormats(
  zip: Zip,
  path: string,
  countsFrom1904: boolean,
): Promise<(CellFormat | undefined)[]> {
  const codes = new Map<number, string>()
  const formats: (CellFormat | undefined)[] = []
  let section = ''
  for (const [name, attributes] of await findElements(
    zip,
    path,
    'cellStyleXfs',
    'cellXfs',
    'dxfs',
    'numFmt',
    'xf',
  )) {
    const id = Number(attributes.numFmtId)
    if (name === 'numFmt') codes.set(id, unescapeXml(attributes.formatCode))
    else if (name !== 'xf') section = name
    else if (section === 'cellXfs') formats.push(formatFor(codes.get(id) ?? builtInCode(id), countsFrom1904))
  }
  return formats
}
