import { expect } from '@playwright/test'
import { CORS, pageWith, test } from './static-host.ts'
import { allDone, button, cell, downloaded, linkTo, sampleCell, seriousViolations, type } from './support.ts'

const on = (op, params = {}) => ({ id: 'it', op, params, inputs: { table: 'data' } })
const inline = (csv) => ({ id: 'data', op: 'Inline', params: { csv }, view: { folded: true } })

test('the prior turns into the posterior, and can be scrubbed and changed', async ({ page }) => {
  await page.goto(linkTo([inline('heads\n1\n1\n0\n1\n0\n1\n1\n1\n0\n1'), on('BayesianUpdate')]))
  const [card, caption] = [cell(page, 'it'), cell(page, 'it').locator('figcaption')]
  await expect(card.locator('[data-playing=true]')).toBeVisible()
  await allDone(page)
  await expect(caption).toContainText('39% to 89.1%')
  const curve = card.locator('.belief-line').first()
  const posterior = (await curve.getAttribute('d'))!
  await card.getByRole('slider', { name: 'Timeline' }).press('Home')
  await expect(caption).toContainText('Before any row')
  await expect(curve).not.toHaveAttribute('d', posterior)
  await button(card, 'Step').click()
  await expect(caption).toContainText('has become Beta(2, 1)')
  await type(card, 'Prior weight', '20')
  await expect(caption).toContainText('Beta(10, 10) has become Beta(11, 10)')
})

test('groups are compared, and bad counts are named', async ({ page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' })
  await page.goto(
    linkTo([inline('won,arm,gain\n1,A,2\n0,A,-1\n1,B,3\n1,B,4'), on('BayesianUpdate', { column: 'won' })]),
  )
  const card = cell(page, 'it')
  await card.getByLabel('Compare by').selectOption('arm')
  await expect(card.getByRole('row', { name: /^B / })).toContainText('80.0%')
  expect(await seriousViolations(page)).toEqual([])
  await card.getByLabel('Column', { exact: true }).selectOption('gain')
  await card.getByLabel('Show').selectOption('standard deviation of gain')
  await expect(card.locator('figcaption')).toContainText('highest standard deviation of gain')
  await card.getByLabel('Estimate').selectOption('gamma-poisson')
  await expect(card).toContainText('a count cannot be below zero')
})

test('rules are sorted, and select their rows from the table or the plot', async ({ page }) => {
  const params = { columns: ['pclass', 'sex', 'survived'], minSupport: 0.05 }
  await page.goto(linkTo([sampleCell('titanic'), on('AssociationRules', params)]))
  await allDone(page)
  const card = cell(page, 'it')
  const first = card.locator('tbody [role=button]').first()
  await button(card, 'Sort by Support').click()
  await expect(card.locator('[aria-sort=descending]')).toContainText('Support')
  await first.press('Enter')
  await expect(first).toHaveAttribute('aria-pressed', 'true')
  // The men who died.
  await expect(card).toContainText('682 of 1,309')
  expect(await seriousViolations(page)).toEqual([])
  await first.click()
  await expect(card).not.toContainText('682 of 1,309')

  await card.locator('.rule-dot').first().click({ force: true })
  await expect(card.locator('[data-chosen=true]')).toBeVisible()
  await expect(button(card, 'Next')).toBeDisabled()
  expect((await downloaded(page, 'it', 'Download as CSV'))[1]).toMatch(/antecedent,consequent,count/)
  expect((await downloaded(page, 'it', 'Download as SVG'))[1]).toContain('Confidence')
})

test('both work as widgets', async ({ page, host }) => {
  const { app } = await host({ folder: 'dist/app', headers: CORS })
  const cells = [
    inline('tea,milk\n1,1\n1,1\n0,0'),
    on('AssociationRules'),
    { ...on('BayesianUpdate'), id: 'belief' },
  ]
  const html = pageWith(`<script type="module" src="${app}embed.js"></script>
    <coppice-notebook src="${app}${linkTo(cells).slice(1)}" cells="it,belief"></coppice-notebook>`)
  await page.goto((await host({ files: { '/index.html': html } })).origin)
  await expect(cell(page, 'belief')).toContainText('has become Beta(3, 2)')
  await button(cell(page, 'it'), 'tea → milk').click()
  await expect(cell(page, 'it')).toContainText('2 of 3 rows selected')
})
