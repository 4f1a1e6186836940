// Draws the first screen's small pictures of generated points, from the generator itself.
import { mkdirSync, writeFileSync } from 'node:fs'
import { Pacer } from '../dist/lib/core/pacer.js'
import { generateTable } from '../dist/lib/notebook/sources/generate-table.js'

const COLOURS = ['#4269d0', '#e8890c', '#1b9e77']
const [WIDTH, HEIGHT, MARGIN] = [120, 80, 5]
const PENCIL =
  '<path d="m73 56 3-12 27-27 9 9-27 27zm3-12 9 9m13-31 9 9" fill="none" stroke="#7d8890" stroke-width="2.4" stroke-linejoin="round"/>'

function scaled(values, from, to) {
  const [low, high] = [Math.min(...values), Math.max(...values)]
  return Array.from(values, (value) => Math.round(from + ((to - from) * (value - low)) / (high - low)))
}

async function dots(
  shape,
  { rows = 130, width = WIDTH - 2 * MARGIN, left = (WIDTH - width) / 2, noise = 0.06 } = {},
) {
  const holdsClasses = shape !== 'wave'
  const table = await generateTable(
    { shape, holdsClasses, rows, noise, classes: 3, factor: 0.5 },
    0,
    new Pacer(),
  )
  const x = scaled(table.data[0].values, left, left + width)
  const y = scaled(table.data[1].values, HEIGHT - MARGIN, MARGIN)
  const paths = COLOURS.map((colour, code) => {
    const marks = x.map((across, row) =>
      (table.data[2]?.codes[row] ?? 0) === code ? `M${across} ${y[row]}h0` : '',
    )
    return `<path stroke="${colour}" d="${marks.join('')}"/>`
  })
  return `<g stroke-width="3.6" stroke-linecap="round">${paths.join('')}</g>`
}

const round = { width: HEIGHT - 2 * MARGIN }
const pictures = {
  draw: (await dots('moons', { rows: 26, width: 62, left: MARGIN })) + PENCIL,
  moons: await dots('moons'),
  circles: await dots('circles', round),
  spirals: await dots('spirals', round),
  xor: await dots('xor', { ...round, noise: 0 }),
  blobs: await dots('blobs', { noise: 0.1 }),
  wave: await dots('wave', { noise: 0.15 }),
}
mkdirSync('public/shapes', { recursive: true })
for (const [name, marks] of Object.entries(pictures)) {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}">${marks}</svg>\n`
  writeFileSync(`public/shapes/${name}.svg`, svg)
}
