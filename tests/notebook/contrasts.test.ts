import { expect, test } from 'vitest'
import { Pacer } from '../../src/core/pacer.ts'
import { tableFrom } from '../../src/index.ts'
import { classColouring } from '../../src/notebook/pictures/colouring.ts'
import { contrastsOf } from '../../src/notebook/pictures/contrasts.ts'
import { expectClose } from '../support/close.ts'
import { fixture, sample } from '../support/data.ts'

const contrastsBy = (table, codes) =>
  contrastsOf(table, { labels: ['a', 'b'], codes: Int32Array.from(codes) }, new Pacer())
const traitsOf = ({ differences }) => differences.map(({ column, trait }) => [column, trait])

test('each species is set apart by the columns, means and shares that pandas finds', async () => {
  const table = await sample('penguins')
  const contrasts = await contrastsOf(table, classColouring(table.column('species')), new Pacer(), {
    without: ['species'],
  })
  const expected = fixture('contrasts').penguins
  expect(contrasts.map(({ label }) => label)).toEqual(Object.keys(expected))
  for (const { label, differences } of contrasts) {
    expect(differences.flatMap(({ shares }) => [...shares.inside, ...shares.outside])).not.toContain(NaN)
    expect(traitsOf({ differences })).toEqual(expected[label].map((row) => row.slice(1, 3)))
    expectClose(
      differences.map(({ strength }) => strength),
      expected[label].map(([strength]) => strength),
      1e-9,
    )
    expectClose(
      differences.map(({ inside, outside }) =>
        [inside, outside].map((text) => parseFloat(text.replace(',', ''))),
      ),
      expected[label].map((row) => row.slice(3)),
      5e-3,
    )
  }
})

test('constants say nothing, and gaps, infinities and large offsets do no harm', async () => {
  const table = tableFrom({
    constant: [0.1, 0.1, 0.1, 0.1, 0.1, 0.1],
    far: [1e9 + 1, 1e9 + 1.2, 1e9 + 1.1, 1e9, 1e9 + 0.1, Infinity],
    gappy: [NaN, NaN, NaN, 1, 2, 3],
    empty: [NaN, NaN, NaN, NaN, NaN, NaN],
  })
  const contrasts = await contrastsBy(table, [0, 0, 0, -1, -1, -1])
  expect(contrasts.map(traitsOf)).toEqual([
    [
      ['gappy', 'missing'],
      ['far', 'higher'],
    ],
  ])
  expect(contrasts[0].finding).toBe('gappy is more often missing and far is higher.')
  const { inside, outside } = contrasts[0].differences[1].shares
  expectClose(
    [inside, outside].map((shares) => shares.reduce((sum, share) => sum + share)),
    [1, 1],
    1e-12,
  )
  expect((await contrastsBy(table, [1, 1, 1, 1, 1, 1]))[0]).toMatchObject({
    label: 'b',
    rows: 6,
    differences: [],
  })
})

test('pixels are shown as mean images, not listed', async () => {
  const pixels = Array.from({ length: 16 }, (_, pixel) => [`pixel${pixel}`, [pixel, 3 * pixel, 60, 0]])
  const [{ images, differences }] = await contrastsBy(tableFrom(Object.fromEntries(pixels)), [0, 0, 1, 1])
  expect(differences).toEqual([])
  expectClose(
    images.inside.ink,
    pixels.map((_, pixel) => pixel / 15),
    1e-6,
  )
  expectClose(
    images.outside.ink,
    pixels.map(() => 1),
    1e-6,
  )
})
