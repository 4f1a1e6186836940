// Small random changes to bytes, text and nested values.
const EDGES = [0, 1, -1, 2, 127, 128, 255, 65_535, 1e6, 5e7, 2 ** 31 - 1, -(2 ** 31)]
const WORDS = [
  ...'",;\t\n\r\0\\{}[]<>&%?-.:\'\uFEFF𠮷'[Symbol.iterator](),
  ...'null 1e999 -0 99999999999 __proto__ constructor 0000-00-00 275760-09-14 \\ud800 &#x110000; XFD1048576'.split(
    ' ',
  ),
]
const ODD_SCALARS = [0.5, 1e-300, 1e300, null, true, false, '', ' ', 'nonsense', '__proto__', 'constructor']
const ODD_LISTS = [[], [[]], [null], [0], [''], [{}]]
const ODD_OBJECTS = [{}, { length: 1e9 }, { toString: 1 }, JSON.parse('{"__proto__":{"a":1}}')]
const ODD_VALUES = [...EDGES, ...ODD_SCALARS, ...ODD_LISTS, ...ODD_OBJECTS]

function damagedOnce(chance, bytes) {
  // Headers and footers steer a reader most.
  const near = Math.min(chance.below(400), bytes.length)
  const at = chance.pick([near, bytes.length - near, chance.below(bytes.length), chance.below(bytes.length)])
  const from = chance.below(bytes.length)
  const spliced = (count, piece = []) =>
    Buffer.concat([bytes.subarray(0, at), Buffer.from(piece), bytes.subarray(at + count)])
  return chance.pick([
    () => spliced(1, [bytes[at] ^ (1 << chance.below(8))]),
    () => spliced(1, [chance.below(256)]),
    () => spliced(1, [chance.pick(EDGES)]),
    () => spliced(4, Int32Array.of(chance.pick(EDGES)).buffer),
    () => spliced(5, [0xfe, 0xff, 0xff, 0xff, chance.below(16)]),
    () => spliced(chance.pick([1, 8, bytes.length])),
    () => spliced(0, bytes.subarray(from, from + chance.below(64))),
    () => spliced(chance.below(2), chance.pick(WORDS).repeat(chance.oneIn(8) ? 20_000 : 1)),
    () => {
      const digits = /\d+/.exec(bytes.toString('latin1', at, at + 200))
      if (!digits) return bytes
      const piece = `${digits.input.slice(0, digits.index)}${chance.pick(EDGES)}`
      return spliced(digits.index + digits[0].length, Buffer.from(piece, 'latin1'))
    },
  ])()
}

export function damagedBytes(chance, source) {
  let bytes = Buffer.from(source)
  do bytes = damagedOnce(chance, bytes)
  while (chance.oneIn(2))
  return bytes
}

export const damagedText = (chance, text) => damagedBytes(chance, text).toString()

export const oddValue = (chance) => structuredClone(chance.pick(ODD_VALUES))

/** A copy with one part, at any depth, dropped or replaced. */
export function damagedValue(chance, value) {
  if (ArrayBuffer.isView(value)) {
    if (value.length === 0 || chance.oneIn(4)) return value.slice(1)
    return value.with(chance.below(value.length), chance.pick([...EDGES, NaN, Infinity]))
  }
  const keys = typeof value === 'object' && value !== null ? Object.keys(value) : []
  if (keys.length === 0 || chance.oneIn(12))
    return typeof value === 'number' && chance.oneIn(2) ? value + chance.pick([-1, 1]) : oddValue(chance)
  const key = chance.pick(keys)
  const entries = Object.entries(value).flatMap(([name, part]) => {
    if (name !== key) return [[name, part]]
    return chance.oneIn(12) ? [] : [[name, damagedValue(chance, part)]]
  })
  return Array.isArray(value) ? entries.map(([, part]) => part) : Object.fromEntries(entries)
}
