// hyparquet believes the run lengths inside a page, so one damaged byte could make it loop for ever or fill the memory.
// This walks the runs first, as it will.
import { decompressPage, readDataPage, readDataPageV2 } from 'hyparquet/src/datapage.js'
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js'
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from 'hyparquet/src/schema.js'
import { readVarInt } from 'hyparquet/src/thrift.js'
import { viewOf } from '../read-job.ts'

type Decode = typeof readDataPageV2

/** Writers pad a page's last run, DuckDB to 256 values. */
const MOST_PADDING = 2 ** 16
/** Runs whose length the header does not give start with it. */
const LENGTH_BYTES = 4

const bitsFor = (level: number) => 32 - Math.clz32(level)

/** Runs of the hybrid of run-length encoding and bit-packing, for up to `count` values of `width` bits. */
function checkRuns(bytes: Uint8Array, width: number, count: number): void {
  const reader = { view: viewOf(bytes), offset: 0 }
  for (let seen = 0; seen < count && reader.offset < bytes.length;) {
    const header = readVarInt(reader)
    const [isPacked, length] = [header & 1, header >>> 1]
    seen += isPacked ? 8 * length : length
    if (seen > count + MOST_PADDING) throw new Error('A run is longer than its page.')
    reader.offset += isPacked ? Math.max(1, length * width) : Math.ceil(width / 8)
  }
}

function checkValues(bytes: Uint8Array, encoding: string, isBoolean: boolean, count: number): void {
  if (bytes.length === 0) return
  if (encoding.startsWith('DELTA')) {
    const reader = { view: viewOf(bytes), offset: 0 }
    const [blockSize, miniblocks] = [readVarInt(reader), readVarInt(reader)]
    if (!(miniblocks > 0 && blockSize >= miniblocks)) throw new Error('A block has impossible sizes.')
  } else if (/RLE|DICTIONARY/.test(encoding)) {
    if (isBoolean) checkRuns(bytes.subarray(LENGTH_BYTES), 1, count)
    else checkRuns(bytes.subarray(1), bytes[0], count)
  }
}

const decodeFirstVersion: Decode = (packed, header, decoder) => {
  const { codec, compressors, schemaPath, type } = decoder
  const own = header.data_page_header!
  const page = decompressPage(packed, header.uncompressed_page_size, codec, compressors)
  let rest = page
  for (const level of [getMaxRepetitionLevel(schemaPath), getMaxDefinitionLevel(schemaPath)]) {
    if (level === 0) continue
    checkRuns(rest.subarray(LENGTH_BYTES), bitsFor(level), own.num_values)
    rest = rest.subarray(LENGTH_BYTES + viewOf(rest).getUint32(0, true))
  }
  checkValues(rest, own.encoding, type === 'BOOLEAN', own.num_values)
  return readDataPage(page, own, decoder)
}

/** In the second version the levels are not packed, and the header gives their lengths. */
const decodeSecondVersion: Decode = (packed, header, decoder) => {
  const { codec, compressors, schemaPath, type } = decoder
  const own = header.data_page_header_v2!
  const { num_values: count, repetition_levels_byte_length: repetitionBytes } = own
  const levelBytes = repetitionBytes + own.definition_levels_byte_length
  if (!(repetitionBytes >= 0 && levelBytes >= repetitionBytes && own.num_nulls >= 0))
    throw new Error('A page has impossible sizes.')
  const size = header.uncompressed_page_size - levelBytes
  const stored = packed.subarray(levelBytes)
  const values =
    own.is_compressed === false || !size ? stored : decompressPage(stored, size, codec, compressors)
  const page = new Uint8Array(levelBytes + values.length)
  page.set(packed.subarray(0, levelBytes))
  page.set(values, levelBytes)

  const [deepest, present] = [getMaxRepetitionLevel(schemaPath), getMaxDefinitionLevel(schemaPath)]
  if (deepest > 0) checkRuns(page, bitsFor(deepest), count)
  if (present > 0) checkRuns(page.subarray(repetitionBytes), bitsFor(present), count)
  checkValues(values, own.encoding, type === 'BOOLEAN', count)
  let nulls = own.num_nulls
  if (deepest > 0) {
    // pyarrow may leave empty lists out of its count of nulls, so they are counted again.
    const levels = new Uint8Array(count)
    readRleBitPackedHybrid({ view: viewOf(page), offset: repetitionBytes }, bitsFor(present), levels, 0)
    nulls = levels.filter((level) => level < present).length
  }
  const unpacked = { ...own, num_nulls: nulls, is_compressed: false }
  return readDataPageV2(page, { ...header, data_page_header_v2: unpacked }, decoder)
}

export const decodeDataPage: Decode = (packed, header, decoder) =>
  (header.data_page_header_v2 ? decodeSecondVersion : decodeFirstVersion)(packed, header, decoder)
