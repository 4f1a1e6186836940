// What the measurements of the built app share.
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]
export const summary = (values) =>
  `median ${Math.round(median(values))} ms, worst ${Math.round(Math.max(...values))} ms`

/** Runs in the page. `timeUntil` resolves to the time from `act` until the frame after `isMet` first holds. */
function installStopwatch() {
  globalThis.until = (isMet) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(check)
      function check() {
        if (!isMet()) return
        observer.disconnect()
        resolve()
      }
      observer.observe(document.body, {
        subtree: true,
        childList: true,
        characterData: true,
        attributes: true,
      })
      check()
    })
  globalThis.timeUntil = async (act, isMet) => {
    const start = performance.now()
    act()
    await globalThis.until(isMet)
    await new Promise(requestAnimationFrame)
    return performance.now() - start
  }
}

/** As on a return visit. A first one also stores the app for offline use, which competes for the cores. */
export async function open(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 1200 } })
  await page.addInitScript(installStopwatch)
  await page.goto(new URL(url).origin)
  await page.waitForFunction(() => navigator.serviceWorker.controller, null, { timeout: 120_000 })
  await page.goto('about:blank')
  await page.goto(url)
  return page
}

/** Starts to watch for tasks over 50 ms. The function returned gives the durations of those since it was last called. */
export async function watchLongTasks(page) {
  await page.evaluate(() => {
    globalThis.durations = []
    new PerformanceObserver((list) =>
      globalThis.durations.push(...list.getEntries().map(({ duration }) => duration)),
    ).observe({ type: 'longtask' })
  })
  return () => page.evaluate(() => globalThis.durations.splice(0))
}

export function startReport(browser) {
  console.log(`Chromium ${browser.version()}\n\n| Measure | Result |\n| --- | --- |`)
  return (what, result) => console.log(`| ${what} | ${result} |`)
}
