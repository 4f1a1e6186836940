import {
  CompressionType,
  getCompressionCodec,
  setCompressionCodec,
  tableFromIPC,
  Type,
} from '@uwdata/flechette'
import type { Batch, Table } from '@uwdata/flechette'
import { checkTableSize } from '../../core/limits.ts'
import { unpackLz4Frame, unpackZstd } from '../archive/codecs.ts'
import type { Codec } from '../archive/codecs.ts'
import { ROWS_PER_SLICE } from '../read-job.ts'
import type { Reading, ReadJob } from '../read-job.ts'
import { ColumnMaker, Field } from '../values/field.ts'
import { PandasNotes } from '../values/pandas-notes.ts'
import { GATHERING, typeValues } from '../values/type-values.ts'
import type { SourceColumn } from '../values/type-values.ts'
import { converter, spellUuid } from './arrow-values.ts'
import { checkIpc } from './check-ipc.ts'

const CODECS = [
  [CompressionType.LZ4_FRAME, unpackLz4Frame],
  [CompressionType.ZSTD, unpackZstd],
] as const
const EXACT = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true }

/** Flechette's codecs are global, so those of whoever else uses it are put back. */
function openWith(
  bytes: Uint8Array,
  unpack: (codec: Codec, packed: Uint8Array, size: number) => Uint8Array,
): Table {
  const before = CODECS.map(([type]) => getCompressionCodec(type))
  for (const [type, codec] of CODECS) {
    setCompressionCodec(type, {
      encode: (plain) => plain,
      decode: (packed, size) => unpack(codec, packed, size),
    })
  }
  try {
    return tableFromIPC(bytes, EXACT)
  } finally {
    for (const [index, [type]] of CODECS.entries()) setCompressionCodec(type, before[index]!)
  }
}

/** Flechette unpacks in one go. A dry run lists the packed buffers, so that they are measured and then unpacked in steps. */
async function open(bytes: Uint8Array, job: ReadJob): Promise<Table> {
  const tasks: (() => Uint8Array)[] = []
  let total = 0
  const outline = openWith(bytes, (codec, packed, size) => {
    job.checkSize((total += size), 'unpacks to')
    tasks.push(() => codec(packed, size))
    return new Uint8Array(size)
  })
  checkTableSize(job.subject, outline.numRows, outline.numCols)
  if (tasks.length === 0) return outline
  const buffers: Uint8Array[] = []
  await job.inSlices(tasks.length, 1, (index) => buffers.push(tasks[index]()))
  let next = 0
  return openWith(bytes, () => buffers[next++])
}

/** A damaged offset or size would make a list of billions. */
function checkLists({ type, length, offsets, sizes, children }: Batch<unknown>): void {
  if (!children?.length) return
  const most = children[0].length
  const overruns = (list?: ArrayLike<number | bigint>) =>
    Array.prototype.some.call(list ?? [], (offset: number | bigint) => offset < 0 || offset > most)
  const isTooLong =
    type.typeId === Type.FixedSizeList ? type.stride * length > most : overruns(offsets) || overruns(sizes)
  if (isTooLong && type.typeId !== Type.Union) throw new Error('A list runs past its values.')
  for (const child of children) checkLists(child)
}

async function gather(source: Uint8Array, job: ReadJob): Promise<[SourceColumn[], number]> {
  // Typed arrays over the file's buffers need them aligned.
  const bytes = source.byteOffset % 8 === 0 ? source : source.slice()
  const table = await open(await checkIpc(bytes, job), job)
  const { fields, metadata } = table.schema
  const maker = new ColumnMaker(job, table.numRows)
  const columns: SourceColumn[] = []
  const notes = new PandasNotes(metadata?.get('pandas'))
  for (const [index, { name, type, metadata: own }] of fields.entries()) {
    const field = new Field(maker, 1)
    const stored = own?.get('ARROW:extension:name') === 'arrow.uuid' ? spellUuid : converter(type)
    const noted = notes.converter(name)
    const convert = noted ? (value: unknown) => noted(stored(value)) : stored
    const column = table.getChildAt(index)
    if (column.length !== table.numRows) throw new Error('A column has the wrong number of rows.')
    let row = 0
    for (const batch of column.data) {
      checkLists(batch)
      await job.inSlices(batch.length, batch.children ? 64 : ROWS_PER_SLICE / 8, (from, to) => {
        for (let at = from; at < to; at++) field.set(row++, convert(batch.at(at)))
        job.progress((GATHERING * (index + row / table.numRows)) / fields.length)
      })
    }
    columns.push(...field.columns(name ?? ''))
  }
  return [notes.apply(columns, table.numRows, maker), table.numRows]
}

export async function readArrow(bytes: Uint8Array, job: ReadJob): Promise<Reading> {
  const [columns, rowCount] = await job.orDamaged('an Arrow file', () => gather(bytes, job))
  return typeValues(columns, rowCount, job)
}
