import { expect } from '@playwright/test'
import { CORS, pageWith, test } from './static-host.ts'
import { button, cell, downloaded, linkTo, sampleCell, seriousViolations, type } from './support.ts'

const on = (id, op, params = {}) => ({ id, op, params, inputs: { table: 'data' } })
const inline = (rows) => ({
  id: 'data',
  op: 'Inline',
  params: { csv: `source,target\n${rows.join('\n')}` },
  view: { folded: true },
})
const node = (scope, name) => scope.locator(`[data-node="${name}"]`)
const listed = (scope) => scope.getByRole('rowheader')
const atRest = (scope) =>
  expect(scope.locator('.graph-area')).toHaveAttribute('data-moving', 'false', { timeout: 60_000 })

async function middleOf(locator) {
  await locator.scrollIntoViewIfNeeded()
  const { x, y, width, height } = await locator.boundingBox()
  return [x + width / 2, y + height / 2] as const
}

test('an edge table is explored as a network, which can be ranked, read, dragged and saved', async ({
  page,
}) => {
  await page.goto(linkTo([sampleCell('les-miserables')]))
  await button(page, 'Just explore').click()
  const [measures, groups] = [1, 2].map((at) => page.locator('[data-cell]').nth(at))
  await expect(groups).toContainText('6 communities')
  await expect(listed(measures).first()).toHaveText('Valjean')
  await expect(measures.locator('.graph-figures')).toContainText('Diameter5')
  await atRest(measures)
  const before = await node(measures, 'Myriel').getAttribute('cx')
  await measures.getByLabel('Size and colour by').selectOption('Eigenvector')
  await expect(listed(measures).first()).toHaveText('Gavroche')
  await expect(node(measures, 'Myriel')).toHaveAttribute('cx', before)

  const [x, y] = await middleOf(node(measures, 'Valjean'))
  await page.mouse.move(x, y)
  await expect(measures.locator('.tooltip')).toContainText('Degree 36')
  await page.mouse.down()
  await page.mouse.move(x + 60, y + 40, { steps: 4 })
  await expect.poll(async () => (await middleOf(node(measures, 'Valjean')))[0]).toBeCloseTo(x + 60, -1)
  await expect(node(measures, 'Myriel')).not.toHaveAttribute('cx', before)
  await page.mouse.up()

  await listed(groups).filter({ hasText: 'Myriel' }).hover()
  await expect(node(groups, 'Napoleon')).toHaveAttribute('opacity', '1')
  await expect(node(groups, 'Gavroche')).not.toHaveAttribute('opacity', '1')
  const id = await measures.getAttribute('data-cell')
  expect((await downloaded(page, id, 'Download as CSV'))[1]).toContain('node,degree,pageRank,betweenness')
  expect((await downloaded(page, id, 'Download as SVG'))[1]).toContain('>Valjean<')
  expect(await seriousViolations(page)).toEqual([])
})

test('a search is stepped, and its goal is picked on the graph', async ({ page }) => {
  await page.goto(
    linkTo([inline(['a,b', 'a,c', 'b,__proto__', 'c,<i>e', '__proto__,f']), on('it', 'GraphSearch')]),
  )
  const it = cell(page, 'it')
  await expect(button(it, 'Replay')).toBeVisible()
  await button(it, 'Step').click()
  await expect(listed(it)).toHaveText(['b', 'c'])
  await button(it, 'Step').click()
  await expect(listed(it)).toHaveText(['c', '__proto__'])
  await atRest(it)
  await page.mouse.click(...(await middleOf(node(it, 'f'))))
  await expect(listed(it)).toHaveText(['a', 'b', '__proto__', 'f'])
  await it.getByRole('slider', { name: 'Nodes of the graph' }).press('ArrowLeft')
  await page.keyboard.press('Shift+Enter')
  await expect(it).toContainText('A path of 5 edges from "<i>e" to "f"')
  await type(it, 'Goal', 'nowhere')
  await expect(it).toContainText('There is no node "nowhere"')
})

test('an order runs from left to right, beside components and likely links', async ({ page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' })
  const data = inline(['buy,wash', 'wash,fry', 'buy,boil', 'boil,fry', 'lay,sit'])
  await page.goto(
    linkTo([
      data,
      on('order', 'TopologicalOrder'),
      on('parts', 'GraphComponents'),
      on('links', 'LinkScores'),
    ]),
  )
  const [order, parts, links] = ['order', 'parts', 'links'].map((id) => cell(page, id))
  await expect(listed(order)).toHaveText(['buy', 'lay', 'wash', 'boil', 'sit', 'fry'])
  await atRest(order)
  const across = async (name) => Number(await node(order, name).getAttribute('cx'))
  expect(await across('wash')).toBe(await across('boil'))
  expect(await across('fry')).toBeGreaterThan(await across('wash'))
  await expect(parts).toContainText('2 components')
  await parts.getByText('Directed', { exact: true }).click()
  await expect(parts).toContainText('6 strong components')
  await expect(listed(links)).toHaveText(['buy – fry', 'wash – boil'])
  await type(links, 'Only for node', 'boil')
  await expect(listed(links)).toHaveText(['boil – wash'])
  await expect(links.locator('.trace-proposed')).toHaveAttribute('d', /^M[^M]+$/)
})

test('a large graph is painted on a canvas, in a widget too', async ({ page, host }) => {
  const tree = Array.from({ length: 1999 }, (_, at) => `n${at >> 2},n${at + 1}`)
  const { app } = await host({ folder: 'dist/app', headers: CORS })
  const notebook = JSON.stringify({ version: 1, cells: [inline(tree), on('it', 'GraphComponents')] })
  const html = pageWith(`<script type="module" src="${app}embed.js"></script>
    <coppice-notebook cells="it"><script type="application/json">${notebook}</script></coppice-notebook>`)
  await page.goto((await host({ files: { '/index.html': html } })).origin)
  const it = cell(page, 'it')
  await expect(it).toContainText('Drawn: 1,500 of 2,000 nodes')
  const inked = (canvas) =>
    canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.filter(Boolean).length
  await expect.poll(() => it.locator('canvas').evaluate(inked)).toBeGreaterThan(10_000)
  await expect(it.locator('[data-node]')).toHaveCount(0)
})
