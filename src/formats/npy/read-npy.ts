import { checkTableSize } from '../../core/limits.ts'
import { formatCount } from '../../core/words.ts'
import { ROWS_PER_SLICE, viewOf } from '../read-job.ts'
import type { Reading, ReadJob } from '../read-job.ts'
import { ColumnMaker, Field } from '../values/field.ts'
import { GATHERING, typeValues } from '../values/type-values.ts'
import type { SourceColumn } from '../values/type-values.ts'
import { parseDtype } from './dtypes.ts'
import type { Dtype } from './dtypes.ts'

/** A type code, or the members of a record: each has a name (or a title and a name), a type, and perhaps a shape. */
type Description = string | [name: string | string[], type: Description, shape?: number[]][]

interface Header {
  readonly descr: Description
  readonly fortran_order: boolean
  readonly shape: number[]
}

/** A plain value within one item of the array. */
interface Part extends Dtype {
  readonly name: string
  readonly offset: number
}

const PYTHON_TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|,\s*(?=[)\]}])|(?<=\d)L|[()]|True|False/g
const AS_JSON: Readonly<Record<string, string>> = { '(': '[', ')': ']', True: 'true', False: 'false' }

const product = (sizes: readonly number[]) => sizes.reduce((total, size) => total * size, 1)

function stringAsJson(literal: string): string {
  const text = literal.slice(1, -1).replace(/\\(x\w{2}|u\w{4}|U\w{8}|.)/g, (_, code: string) => {
    if (code.length > 1) return String.fromCodePoint(parseInt(code.slice(1), 16))
    return /[nrt]/.test(code) ? ' ' : code
  })
  return JSON.stringify(text)
}

/** The header is a Python literal. Returns it, and where the data starts. */
function readHeader(bytes: Uint8Array): [Header, number] {
  const [view, version] = [viewOf(bytes), bytes[6]]
  const [start, length] = version === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)]
  const literal = new TextDecoder(version < 3 ? 'latin1' : 'utf-8').decode(
    bytes.subarray(start, start + length),
  )
  const json = literal.replace(PYTHON_TOKEN, (token) =>
    /^['"]/.test(token) ? stringAsJson(token) : (AS_JSON[token] ?? ''),
  )
  const header = JSON.parse(json) as Header
  if (!header.shape.every((size) => Number.isInteger(size) && size >= 0))
    throw new Error('The shape is impossible.')
  return [header, start + length]
}

/** Lists the parts of an item that starts at `start`, and returns where it ends. */
function layOut(type: Description, name: string, start: number, parts: Part[], job: ReadJob): number {
  if (typeof type === 'string') {
    const dtype = parseDtype(type, job)
    const isPadding = name === '' && type.includes('V')
    if (!isPadding) checkTableSize(job.subject, 0, parts.push({ ...dtype, name, offset: start }))
    return start + dtype.size
  }
  let offset = start
  for (const [label, inner, shape] of type) {
    const own = typeof label === 'string' ? label : label[1]
    const path = own && name ? `${name}.${own}` : own
    checkTableSize(job.subject, 0, product(shape ?? []))
    for (let index = 0; index < product(shape ?? []); index++) {
      offset = layOut(inner, shape ? `${path}.${index + 1}` : path, offset, parts, job)
    }
  }
  return offset
}

/** Where a row's `index`th item lies among the columns of a Fortran array, whose first axis varies fastest. */
function fortranPlace(index: number, sizes: readonly number[]): number {
  let [rest, place] = [index, 0]
  for (const size of sizes.toReversed()) {
    place = place * size + (rest % size)
    rest = Math.floor(rest / size)
  }
  return place
}

async function gather(bytes: Uint8Array, job: ReadJob): Promise<[SourceColumn[], number]> {
  const [{ descr, fortran_order: isFortran, shape }, start] = readHeader(bytes)
  const [rowCount = 1, ...rowShape] = shape
  const width = product(rowShape)
  const parts: Part[] = []
  const itemSize = layOut(descr, '', 0, parts, job)
  checkTableSize(job.subject, rowCount, width * parts.length)
  if (start + rowCount * width * itemSize > bytes.length) throw new Error('The data ends early.')
  if (rowShape.length > 1) {
    job.warn(
      'flattened',
      `Each ${rowShape.join(' × ')} block of the array became a row of ${formatCount(width)} columns.`,
    )
  }

  const view = viewOf(bytes)
  const maker = new ColumnMaker(job, rowCount)
  const stride = isFortran ? itemSize : width * itemSize
  const columns: SourceColumn[] = []
  for (let index = 0; index < width && parts.length > 0; index++) {
    const first = start + itemSize * (isFortran ? rowCount * fortranPlace(index, rowShape) : index)
    for (const { name, offset, read } of parts) {
      const field = new Field(maker, 1)
      await job.inSlices(rowCount, ROWS_PER_SLICE / 8, (from, to) => {
        for (let row = from; row < to; row++) field.set(row, read(view, first + offset + row * stride))
      })
      const numbered = width > 1 ? `${name}.${index + 1}` : name
      columns.push(...field.columns(name ? numbered : `column${index + 1}`))
    }
    job.progress((GATHERING * (index + 1)) / width)
  }
  return [columns, rowCount]
}

export async function readNpy(bytes: Uint8Array, job: ReadJob): Promise<Reading> {
  const [columns, rowCount] = await job.orDamaged('a NumPy array', () => gather(bytes, job))
  return typeValues(columns, rowCount, job)
}
