import { expect, test } from 'vitest'
import { openNotebook } from '../../src/notebook/gate.ts'
import { notebookFromLink } from '../../src/notebook/link.ts'
import { linkTo, notebookOf, penguinCells } from '../support/notebooks.ts'

const note = (id) => ({ id, op: 'Note' })
const notebook = notebookOf(penguinCells, { title: 'Pingüinos 🐧' })

test('text, with or without a byte-order mark, and a link open as the object does', () => {
  const json = JSON.stringify(notebook)
  for (const opened of [
    openNotebook(json),
    openNotebook(`\uFEFF${json}`),
    notebookFromLink(`${linkTo(json)}&embed=tree`),
  ]) {
    expect(opened).toEqual(notebook)
  }
})

test.each([
  ['{"version":1,', /not valid JSON/],
  [[], /The notebook must be an object/],
  [{ version: 2, cells: [] }, /newer Coppice \(format 2\)/],
  [{ cells: [] }, /version must be 1/],
  [notebookOf([{ id: 'a', op: 3 }]), /cells\[0\]\.op must be text; got 3/],
  [notebookOf([{ ...note('a'), parms: {} }]), /cells\[0\] has the unknown field "parms"/],
  [notebookOf([note('a.b')]), /no full stop/],
  [notebookOf([note('a'), note('a')]), /Two cells have the id "a"/],
  [notebookOf([], { seed: -1 }), /seed must not be negative/],
  [notebookOf(Array.from({ length: 201 }, (_, index) => note(`n${index}`))), /201 cells; the limit is 200/],
  [`${'['.repeat(100)}${']'.repeat(100)}`, /nested deeper than the limit of 64/],
])('a malformed notebook (%#) is refused with its fault', (source, message) => {
  expect(() => openNotebook(source)).toThrow(message)
})

test('a link that is cut off, damaged or too big says which', () => {
  const link = linkTo(JSON.stringify(notebook))
  for (const cut of [20, 21, 22, 23]) expect(() => notebookFromLink(link.slice(0, -cut))).toThrow(/cut off/)
  expect(() => notebookFromLink(`${link.slice(0, 50)}!${link.slice(51)}`)).toThrow(/damaged/)
  expect(() => notebookFromLink(linkTo(Buffer.alloc(40 * 2 ** 20, ' ')))).toThrow(/limit of 32 MB/)
})
