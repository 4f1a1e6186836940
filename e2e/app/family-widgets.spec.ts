import { expect } from '@playwright/test'
import { CORS, pageWith, test } from './static-host.ts'
import { allDone, cell, linkTo, type } from './support.ts'

test('a tour, a forecast, a spatial tree and a race on a table can be worked as widgets', async ({
  page,
  host,
}) => {
  await page.emulateMedia({ reducedMotion: 'reduce' })
  const { app } = await host({ folder: 'dist/app', headers: CORS })
  const rows = Array.from({ length: 30 }, (_, row) => `${1990 + row},${row + ((row * row) % 7)}`)
  const ops = { tour: 'Tour', ahead: 'Forecast', boxes: 'SpatialTree', race: 'OptimiserRace' }
  const cells = [
    { id: 'data', op: 'Inline', params: { csv: `year,sales\n${rows.join('\n')}` } },
    ...Object.entries(ops).map(([id, op]) => ({ id, op, inputs: { table: 'data' } })),
  ]
  const html = pageWith(`<script type="module" src="${app}embed.js"></script>
    <coppice-notebook src="${app}${linkTo(cells).slice(1)}" cells="${Object.keys(ops).join()}"></coppice-notebook>`)
  await page.goto((await host({ files: { '/index.html': html } })).origin)
  await allDone(page)
  async function shown(id) {
    await cell(page, id).scrollIntoViewIfNeeded()
    return cell(page, id)
  }
  const tour = await shown('tour')
  await expect(tour.locator('.tour-best')).toHaveCSS('fill', 'none')
  await tour.getByLabel('Method', { exact: true }).selectOption('Tabu search')
  await expect(tour.locator('.transport-label')).toContainText('move')
  const ahead = await shown('ahead')
  await type(ahead, 'Steps ahead', '11')
  await expect(ahead.locator('figcaption')).toContainText('2030')
  await expect((await shown('boxes')).locator('figcaption')).toContainText('nearest')
  const race = await shown('race')
  await race.getByLabel('Standardise the columns').check()
  await expect(race.locator('figcaption')).toContainText('in standard units')
})
