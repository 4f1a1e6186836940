// Weka's attribute-relation file format, dense and sparse.
import { plural, quote } from '../../core/words.ts'
import { LONGEST_CELL } from '../delimited/cursor.ts'
import type { Reading, ReadJob } from '../read-job.ts'
import type { ColumnChoices } from '../read-options.ts'
import { isLineEnd } from '../text/lines.ts'
import { Malformed, textReader } from '../text/read-text.ts'
import { ColumnMaker } from '../values/field.ts'
import { GATHERING, typeValues } from '../values/type-values.ts'
import type { SourceColumn } from '../values/type-values.ts'
import { ATTRIBUTE, splitPairs, splitWords, unquote } from './arff-words.ts'
import type { Word } from './arff-words.ts'

const WEIGHT = /,\s*\{\s*([\d.e+-]+)\s*\}$/i
const SPARSE_ROW = /^\{(.*)\}\s*(%.*)?$/s
const PLAIN_NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i

interface Attribute extends SourceColumn {
  readonly declared: ColumnChoices
  /** What a sparse row means by leaving it out. */
  readonly zero: Word
}

function parseType(type: string, offset: number): Pick<Attribute, 'declared' | 'zero'> {
  if (/^(numeric|real|integer)\b/i.test(type)) return { declared: { type: 'number' }, zero: '0' }
  if (/^string\b/i.test(type)) return { declared: {}, zero: null }
  if (/^date\b/i.test(type)) {
    const first = /[yMd]/.exec(type.slice('date'.length))?.[0] ?? 'y'
    const dateOrder = (['ymd', 'mdy', 'dmy'] as const)['yMd'.indexOf(first)]
    return { declared: { type: 'date', dateOrder }, zero: '1970-01-01' }
  }
  const labels = SPARSE_ROW.exec(type)?.[1]
  if (labels !== undefined)
    return { declared: { type: 'category', missing: [] }, zero: splitWords(labels, offset)[0] }
  throw new Malformed(
    offset,
    `has an attribute of the type ${quote(type)}`,
    'Numeric, nominal, string and date are read.',
  )
}

class ArffTable {
  readonly attributes: Attribute[] = []
  weights: SourceColumn | undefined
  rowCount = 0
  isInData = false
  readonly #maker: ColumnMaker

  constructor(job: ReadJob) {
    this.#maker = new ColumnMaker(job)
  }

  addLine(line: string, offset: number): void {
    if (line === '' || line.startsWith('%')) return
    if (this.isInData) return this.#addRow(line, offset)
    const attribute = ATTRIBUTE.exec(line)
    if (attribute) {
      this.attributes.push({
        header: unquote(attribute[1]),
        values: this.#maker.make(),
        ...parseType(attribute[2], offset),
      })
    } else if (/^@data\b/i.test(line)) this.isInData = true
    else if (!/^@(relation|inputs?|outputs?)\b/i.test(line)) {
      throw new Malformed(offset, `has ${quote(line)} in place of @attribute or @data`)
    }
  }

  #addRow(line: string, offset: number): void {
    const row = this.rowCount++
    const weight = line.endsWith('}') ? WEIGHT.exec(line) : null
    if (weight) this.#setWeight(row, Number(weight[1]))
    else this.weights?.values.setNumber(row, 1)
    const text = line.slice(0, weight?.index)
    const words = text.startsWith('{')
      ? this.#sparseWords(text, offset)
      : splitWords(text, offset, this.attributes.length)
    if (words.length !== this.attributes.length) {
      throw new Malformed(offset, `has ${plural(words.length, 'value')} instead of ${this.attributes.length}`)
    }
    this.#maker.checkRows(this.rowCount)
    for (const [index, word] of words.entries()) {
      const { values, declared } = this.attributes[index]
      if (word === null) continue
      if (declared.type === 'number' && PLAIN_NUMBER.test(word)) values.setNumber(row, Number(word))
      else values.setText(row, word)
    }
  }

  #sparseWords(text: string, offset: number): Word[] {
    const inside = SPARSE_ROW.exec(text)?.[1]
    if (inside === undefined) throw new Malformed(offset, 'has a sparse row that is never closed')
    const words = this.attributes.map(({ zero }) => zero)
    const pairs = splitPairs(inside, offset)
    for (let at = 0; at < pairs.length; at += 2) {
      const index = Number(pairs[at] ?? NaN)
      if (!(index in words))
        throw new Malformed(offset, `has no attribute ${quote(pairs[at])}, which is used`)
      words[index] = pairs[at + 1]
    }
    return words
  }

  #setWeight(row: number, weight: number): void {
    if (!this.weights) {
      this.weights = { header: 'instance weight', values: this.#maker.make(), declared: { role: 'meta' } }
      for (let earlier = 0; earlier < row; earlier++) this.weights.values.setNumber(earlier, 1)
    }
    this.weights.values.setNumber(row, weight)
  }
}

async function readUtf8(bytes: Uint8Array, job: ReadJob): Promise<Reading> {
  const table = new ArffTable(job)
  const decoder = new TextDecoder()
  for (let start = 0, end = 0; start < bytes.length; start = ++end) {
    while (end < bytes.length && !isLineEnd(bytes[end])) end++
    if (end - start > LONGEST_CELL) throw new Malformed(start, 'has more than 16 MB')
    table.addLine(decoder.decode(bytes.subarray(start, end)).trim(), start)
    if (!job.pacer.sliceIsOver) continue
    job.progress((GATHERING * end) / bytes.length)
    await job.pacer.checkpoint()
  }
  if (!table.isInData) throw new Malformed(bytes.length - 1, 'seems to be cut off: it ends before @data')
  return typeValues([...table.attributes, ...(table.weights ? [table.weights] : [])], table.rowCount, job)
}

export const readArff = textReader(readUtf8)
