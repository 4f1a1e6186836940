// Random edits through the page's own controls. tests/app has many more walks, without pictures.
import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { Chance, seedsFrom } from '../../tests/support/chance.ts'
import { penguinCells } from '../../tests/support/penguin-cells.ts'
import { button, chooseAction, linkTo, test } from './support.ts'

const STEPS = ['k-means', 'Random forest', 'Neural network', 't-SNE', 'Evaluate', 'Histogram', 'PCA', 'Split']

const idsOn = (page) => page.locator('[data-cell]').evaluateAll((all) => all.map((card) => card.dataset.cell))
/** A button may be gone by the time a real click has been aimed. */
const pressAll = (buttons) => buttons.evaluateAll((all) => all.forEach((one) => one.click()))

async function chooseIn(selects, chance) {
  const select = chance.pick(await selects.all())
  const count = await select?.locator('option:enabled').count()
  if (count > 1) await select.selectOption({ index: 1 + chance.below(count - 1) })
}

const moves = {
  async add(page, chance) {
    await button(page, 'Any step').click()
    await page.getByRole('searchbox').fill(chance.pick(STEPS))
    await page.keyboard.press('Enter')
    await expect(page.getByRole('dialog')).toHaveCount(0)
  },
  async delete(page, chance) {
    const id = chance.pick((await idsOn(page)).slice(1))
    if (id) await chooseAction(page, id, 'Delete')
  },
  rewire: (page, chance) => chooseIn(page.getByLabel(/^(Input table|Input model|Target)$/), chance),
  async set(page, chance) {
    const slider = chance.pick(await page.locator('.settings').getByRole('slider', { disabled: false }).all())
    await slider?.press(chance.pick(['ArrowLeft', 'ArrowRight']))
  },
  undo: (page) => pressAll(button(page, 'Undo')),
  redo: (page) => pressAll(button(page, 'Redo')),
  stop: (page) => pressAll(button(page, 'Stop')),
  async reload(page) {
    await expect(page.locator('[data-save=saved]')).toBeAttached()
    await page.reload()
    await expect(page.locator('[data-cell]').first()).toBeVisible()
  },
}

/** What each cell says. A picture or message that is shown as out of date does not count. */
const outcomesOn = (page) =>
  page.locator('[data-cell]').evaluateAll((cards) =>
    cards.map((card) => {
      const { cell, status } = card.dataset
      const figure = card.querySelector('figure')
      const finding = status === 'done' ? [figure?.ariaLabel, figure?.dataset.stale] : undefined
      const waiting = card.querySelector('.run-status')?.textContent
      return {
        cell,
        status,
        finding,
        words: status === 'waiting' ? waiting : card.querySelector('.messages').textContent,
      }
    }),
  )

test.use({ reducedMotion: 'reduce' })

for (const seed of seedsFrom('COPPICE_WALKS', 1)) {
  test(`walk ${seed} ends with what a fresh page shows`, async ({ page, context }) => {
    const chance = new Chance(seed)
    await page.goto(linkTo(penguinCells))
    await expect(page.locator('[data-cell]').first()).toBeVisible()
    for (const move of chance.shuffle([
      ...Object.keys(moves),
      'add',
      'add',
      'set',
      'set',
      'set',
      'stop',
      'undo',
    ]))
      await moves[move](page, chance)

    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download').click()])
    const { cells } = JSON.parse(readFileSync(await download.path(), 'utf8'))
    const fresh = await context.newPage()
    await fresh.goto(linkTo(cells, { title: 'Afresh' }))
    await expect(async () => {
      await pressAll(button(page, 'Run again'))
      const outcomes = await outcomesOn(page)
      const isSettled = ({ status, finding, words }) =>
        status === 'error' ||
        (status === 'done' ? finding[0] && finding[1] === 'false' : words.startsWith('Waiting for'))
      expect(outcomes.filter((outcome) => !isSettled(outcome))).toEqual([])
      expect(outcomes).toEqual(await outcomesOn(fresh))
    }).toPass({ timeout: 60_000, intervals: [250] })
  })
}
