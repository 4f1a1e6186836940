import { expect } from '@playwright/test'
import {
  allDone,
  button,
  cell,
  downloaded,
  linkTo,
  sampleCell,
  seriousViolations,
  test,
  type,
} from './support.ts'

const ahead = (params) => ({ id: 'ahead', op: 'Forecast', inputs: { table: 'data' }, params })

test('a forecast is read, lengthened, back-tested and downloaded', async ({ page }) => {
  await page.goto(linkTo([sampleCell('co2'), ahead({ every: 'month', maxOrder: 1 })]))
  await allDone(page)
  const card = cell(page, 'ahead')
  await expect(card).toContainText('no value for 5 of its 526 months')
  await expect(card.locator('figcaption')).toContainText(/co2 is forecast to be 37\d\.\d+ by 2003-12-01/)
  await type(card, 'Steps ahead', '36')
  await expect(card.locator('figcaption')).toContainText('by 2004-12-01')
  const probe = card.getByRole('slider', { name: 'co2 by date' })
  await probe.press('End')
  await expect(probe).toHaveAttribute('aria-valuetext', /^2004-12-01\nforecast .*\n95% band/)
  await card.getByLabel('History').selectOption('all')
  await expect(probe).toHaveAttribute('aria-valuemax', String(526 + 36 - 1))
  expect(await seriousViolations(page)).toEqual([])

  await card.getByRole('tab', { name: 'Back-test' }).click()
  await expect(card.locator('.forecast-plot .forecast-naive')).toHaveCount(4)
  await expect(card.locator('figcaption')).toContainText(/On 144 values held back, .* repeating the last/)
  const [, csv] = await downloaded(page, 'ahead', 'Download as CSV')
  expect(csv).toMatch(/date,forecast,lower,upper\s+2002-01-01,371\./)
})

test('a series is offered a forecast, whose correlations are read and whose order is changed', async ({
  page,
}) => {
  await page.goto(linkTo([sampleCell('sunspots')]))
  await button(page, 'Forecast').click()
  await allDone(page)
  const card = page.locator('[data-cell]').last()
  await card.getByRole('tab', { name: 'Correlations' }).click()
  await card.getByRole('combobox', { name: 'Of' }).selectOption('series')
  const pacf = card.getByRole('slider', { name: 'partial autocorrelation (PACF)' })
  await pacf.press('ArrowRight')
  await expect(pacf).toHaveAttribute('aria-valuetext', 'lag 2: -0.677')
  await card.getByRole('combobox', { name: 'Of' }).selectOption('residuals')
  await expect(card.locator('figcaption')).toContainText('Ljung–Box')

  await card.getByRole('tab', { name: 'Model' }).click()
  await expect(card.locator('figcaption')).toContainText('It tried all 32 orders')
  await page.emulateMedia({ colorScheme: 'dark' })
  expect(await seriousViolations(page)).toEqual([])
  await button(card, 'Use ARIMA(1,1,0)').click()
  await expect(card.locator('figcaption')).toContainText('ARIMA(1,1,0) has an AIC of')
  await expect(card.getByRole('region', { name: 'Coefficients' }).getByRole('rowheader')).toHaveText([
    'ar1',
    'shock variance',
    'log-likelihood',
  ])
  await button(card, 'Choose by AIC').click()
  await expect(card.locator('figcaption')).toContainText('It tried all 32 orders')
})

test('a search that is stopped keeps its best forecast so far', async ({ page }) => {
  await page.goto(linkTo([sampleCell('co2'), ahead({ ar: 12 })]))
  const card = cell(page, 'ahead')
  await expect(card.locator('figcaption')).toContainText('the best order so far')
  await button(card, 'Stop').click()
  await expect(card).not.toHaveAttribute('data-status', 'running')
  await expect(card.locator('.forecast-plot .forecast-band')).toBeVisible()
  await expect(card.locator('figcaption')).toContainText('the best order so far')
})
