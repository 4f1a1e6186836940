import { mkdirSync, writeFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { allDone, button, cell, linkTo, seriousViolations, test, type } from './support.ts'

const MAIL = {
  ham: [
    'See you at lunch today.',
    'Lunch is late today. Shall we meet at home? I can bring lunch home.',
    'Meet me at home after lunch.',
  ],
  spam: ['Win a cash prize now!', 'Claim your free prize and win.', 'Free cash for you, claim it now.'],
}
const rows = Object.entries(MAIL).flatMap(([label, texts]) => texts.map((text) => `"${text}",${label}`))
const data = {
  id: 'data',
  op: 'Inline',
  target: 'label',
  params: { csv: `text,label\n${rows.join('\n')}`, read: { columns: { text: { type: 'text' } } } },
  view: { folded: true },
}
const on = (id, op, params = {}) => ({ id, op, params, inputs: { table: 'data' } })

test('the box classifies what is typed, and colours each word by its evidence', async ({ page }) => {
  await page.goto(linkTo([data, on('bayes', 'NaiveBayes'), on('linear', 'LogisticRegression')]))
  await allDone(page)
  for (const model of [cell(page, 'bayes'), cell(page, 'linear')]) {
    const [box, answer] = [
      model.getByLabel('Type anything'),
      model.locator('.try-answer').getByRole('status'),
    ]
    await box.fill('')
    await expect(model).toContainText('No word here is evidence')
    await box.pressSequentially('lunch <b>zebra')
    await expect(answer).toHaveText('Predicted label ham')
    await expect(model.locator('.unknown-word')).toHaveText('zebra')
    await box.fill('Win a free prize at lunch')
    await expect(answer).toHaveText('Predicted label spam')
    const [prize, lunch] = ['prize', 'lunch'].map((word) => model.locator('mark', { hasText: word }))
    await expect(prize).toHaveAttribute('title', /for spam$/)
    await expect(lunch).toHaveAttribute('title', /for ham$/)
    await expect(prize).not.toHaveCSS(
      'background-color',
      await lunch.evaluate((mark) => getComputedStyle(mark).backgroundColor),
    )
    await expect(model.getByRole('img', { name: /^ham: lunch/ })).toBeVisible()
  }
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme })
    expect(await seriousViolations(page)).toEqual([])
  }
  await cell(page, 'bayes').getByLabel('Show').selectOption('Plot')
  await expect(cell(page, 'bayes').locator('canvas').first()).toBeVisible()
})

test('topics, similar documents and summaries can be read', async ({ page }) => {
  const cells = [
    on('topics', 'LatentDirichletAllocation', { nComponents: 2 }),
    on('like', 'SimilarDocuments'),
    on('short', 'TextRank', { sentences: 2 }),
  ]
  await page.goto(linkTo([data, ...cells]))
  await allDone(page)
  await expect(cell(page, 'topics').getByRole('img', { name: /^Topic \d:/ })).toHaveCount(2)
  await type(cell(page, 'like'), 'Like this text', 'cash')
  await expect(cell(page, 'like').locator('mark')).toHaveText(['cash', 'cash'])
  await expect(cell(page, 'short').locator('mark')).toHaveCount(2)
  await type(cell(page, 'short'), 'Row', '4')
  await expect(cell(page, 'short').locator('mark')).toHaveText(['Win a cash prize now!'])
  expect(await seriousViolations(page)).toEqual([])
})

for (const way of ['picked', 'dropped']) {
  test(`a ${way} folder of texts is three actions from a classifier`, async ({ page }, info) => {
    const folder = info.outputPath('mail')
    for (const [label, texts] of Object.entries(MAIL)) {
      mkdirSync(`${folder}/${label}`, { recursive: true })
      // More than a browser lists at once.
      for (let at = 0; at < 105; at++) writeFileSync(`${folder}/${label}/${at}.txt`, texts[at % 3])
    }
    await page.goto('/')
    await expect(page.getByText(/WASM SIMD/)).toBeAttached()
    if (way === 'picked') await page.getByLabel('A folder of texts').setInputFiles(folder)
    else {
      const browser = await page.context().newCDPSession(page)
      const drag = { x: 300, y: 300, data: { items: [], files: [folder], dragOperationsMask: 1 } }
      for (const stage of ['dragEnter', 'dragOver', 'drop'] as const)
        await browser.send('Input.dispatchDragEvent', { type: stage, ...drag })
    }
    await expect(cell(page, 'data')).toContainText('210 rows')
    await button(page, 'label').click()
    await expect(cell(page, 'evaluate')).toContainText(/100\.0% right on \d+ rows it has not seen/)
    await expect(page.getByLabel('Type anything')).toBeVisible()
    await expect(page.locator('.word-cloud text', { hasText: 'prize' })).toBeVisible()
  })
}
