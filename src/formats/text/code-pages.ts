// Text that is not valid UTF-8. Loaded only for such files, since chardet's tables are large.
import chardet from 'chardet'
import { plural, quote } from '../../core/words.ts'
import type { ReadJob } from '../read-job.ts'
import { joinChunks } from '../source-bytes.ts'
import { lineAt } from './lines.ts'
import { decodes, eachUtf8Slice } from './utf8.ts'

const SAMPLE_BYTES = 4096
const WESTERN = 'windows-1252'
const LATIN = [WESTERN, 'windows-1250', 'iso-8859-2', 'windows-1254', 'windows-1257']
/** chardet's confidence, out of 100, below which its answer is noise. */
const CONFIDENT = 30
/** A run of these is what KOI8-R makes of Chinese. */
const BOX_DRAWING = /[\u2550-\u256c][^ ]?[\u2550-\u256c]/
/** Decomposed: no doubled consonant first, and last at most one of ㄱ ㄴ ㄹ ㅁ ㅂ ㅇ. */
const COMMON_SYLLABLE = /^[^\u1101\u1104\u1108\u110a\u110d].[\u11a8\u11ab\u11af\u11b7\u11b8\u11bc]?$/

/** What words look like in each code page, for samples too short for statistics. Strictest first. */
const SCRIPTS: readonly (readonly [encoding: string, word: RegExp])[] = [
  ['euc-kr', /^[가-힣]+$/],
  ['windows-1251', /^([А-ЯЁІЇЄ]?[а-яёіїє]*|[А-ЯЁІЇЄ]+)$/],
  ['shift_jis', /^[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]+$/],
  ['gb18030', /^[\u3000-\u303f\u4e00-\u9fff\uff01-\uff5e]+$/],
  ['big5', /^[\u3000-\u303f\u4e00-\u9fff\uff01-\uff5e]+$/],
]

/** Streamed, because some Node releases otherwise decode windows-1252 as Latin-1 and lose the euro sign. */
function decodeAs(bytes: Uint8Array, encoding: string): string {
  return new TextDecoder(encoding).decode(bytes, { stream: true })
}

/** The length of the valid UTF-8 character at `at`, or 0. */
function characterLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at]
  if (lead < 0x80) return 1
  if (lead < 0xc2 || lead > 0xf4) return 0
  const length = Math.clz32(~lead << 24)
  for (let next = 1; next < length; next++) if ((bytes[at + next] & 0xc0) !== 0x80) return 0
  return length
}

/** Code pages form valid UTF-8 characters only by chance. */
export async function isMostlyUtf8(bytes: Uint8Array, job: ReadJob): Promise<boolean> {
  let valid = 0
  let strays = 0
  await eachUtf8Slice(bytes, job, (slice) => {
    for (let at = 0; at < slice.length;) {
      const length = characterLength(slice, at)
      if (length === 0) strays++
      if (length > 1) valid++
      at += length || 1
    }
  })
  return valid >= 2 * strays
}

/** Reads the bytes that are not UTF-8 as Western letters, which is what pasting from older programs leaves. */
export async function repairUtf8(bytes: Uint8Array, job: ReadJob): Promise<Uint8Array> {
  const western = Array.from({ length: 256 }, (_, byte) =>
    new TextEncoder().encode(decodeAs(Uint8Array.of(byte), WESTERN)),
  )
  const chunks: Uint8Array[] = []
  let strays = 0
  let first: number | undefined
  await eachUtf8Slice(bytes, job, (slice, offset) => {
    const repaired: number[] = []
    for (let at = 0; at < slice.length;) {
      const end = at + characterLength(slice, at)
      if (end === at) {
        first ??= offset + at
        strays++
        repaired.push(...western[slice[at++]])
      }
      while (at < end) repaired.push(slice[at++])
    }
    chunks.push(Uint8Array.from(repaired))
  })
  if (first !== undefined) {
    job.warn(
      'stray-bytes',
      `${plural(strays, 'byte is', 'bytes are')} not UTF-8, the first on line ` +
        `${await lineAt(bytes, first, job)}, and ${strays === 1 ? 'was' : 'were'} read as ${WESTERN}.`,
      { label: `Read the whole file as ${WESTERN}`, params: { encoding: WESTERN } },
    )
  }
  return joinChunks(chunks, job)
}

/** The words that hold a byte over 127. Digits and separators would drown them in the statistics. */
async function foreignWords(bytes: Uint8Array, job: ReadJob): Promise<Uint8Array> {
  const isLetter = (byte: number) => byte >= 0x40
  const sample: number[] = []
  await eachUtf8Slice(bytes, job, (slice, offset) => {
    for (let at = offset; at < offset + slice.length && sample.length < SAMPLE_BYTES; at++) {
      if (bytes[at] < 0x80) continue
      let start = at
      while (isLetter(bytes[start - 1]) && at - start < SAMPLE_BYTES) start--
      while (isLetter(bytes[at]) && at - start < 2 * SAMPLE_BYTES) at++
      sample.push(...bytes.subarray(start, at), 0x20)
    }
  })
  return Uint8Array.from(sample)
}

/** Chinese read as EUC-KR is Hangul too, but full of tense first consonants and rare last ones. */
function isUnlikelyKorean(sample: Uint8Array): boolean {
  const syllables = decodeAs(sample, 'euc-kr').match(/[가-힣]/g) ?? []
  const rare = syllables.filter((syllable) => !COMMON_SYLLABLE.test(syllable.normalize('NFD')))
  return rare.length > 0.4 * syllables.length
}

/** Best first. */
function rankCodePages(sample: Uint8Array): string[] {
  const matches = chardet
    .analyse(sample)
    .filter(({ name }) => !name.startsWith('UTF') && decodes(sample, name))
    .filter(({ name }) => !BOX_DRAWING.test(decodeAs(sample, name)))
  const confident = matches
    .filter(({ confidence }) => confidence >= CONFIDENT)
    .map(({ name }) => new TextDecoder(name).encoding)
  // Accents stand alone among ASCII letters, where other scripts fill whole words.
  const high = sample.filter((byte) => byte >= 0x80).length
  const paired = sample.filter((byte, at) => byte >= 0x80 && sample[at + 1] >= 0x80).length
  const fitting = SCRIPTS.filter(([encoding, word]) => {
    const words = decodeAs(sample, encoding).match(/[^ -~]+/g) ?? []
    return words.filter((text) => word.test(text)).length > 0.9 * words.length
  }).map(([encoding]) => encoding)
  if (fitting[0] === 'euc-kr' && isUnlikelyKorean(sample)) fitting.splice(1, 0, fitting.shift()!)
  const hasKana = fitting.includes('shift_jis') && /[ぁ-ヶ]{2}/.test(decodeAs(sample, 'shift_jis'))
  if (paired * 3 < high && !hasKana) return [...rankLatin(sample), ...fitting]
  return [...confident.filter((encoding) => !LATIN.includes(encoding)), ...fitting, ...rankLatin(sample)]
}

/** The wrong Latin code page leaves symbols inside words (³ for ł), or letters that few languages use. */
function rankLatin(sample: Uint8Array): string[] {
  const oddities = (encoding: string) =>
    decodeAs(sample, encoding).match(/[\x80-\x9f]|[³¹¾¼¿¯¶±£¥](?=[a-z])|(?<=[a-z])[³¹¾¼¿¶]/g)?.length ?? 0
  const detected = chardet.detect(sample)?.toLowerCase()
  const isDetected = (encoding: string) => sample.length > 200 && encoding === detected
  return LATIN.toSorted((a, b) => oddities(a) - oddities(b) || Number(isDetected(b)) - Number(isDetected(a)))
}

export async function guessCodePage(bytes: Uint8Array, job: ReadJob): Promise<string> {
  const sample = await foreignWords(bytes, job)
  const [best, ...others] = rankCodePages(sample)
  const text = decodeAs(sample, best)
  const other = others.find((encoding) => decodeAs(sample, encoding) !== text) ?? 'windows-1251'
  job.warn(
    'guessed-encoding',
    `The file is not UTF-8. It was read as ${best}, which gives ${quote(text.split(' ', 3).join(' ').trim())}; ` +
      'if that looks wrong, choose another encoding.',
    { label: `Read as ${other}`, params: { encoding: other } },
  )
  return best
}
