import { fork } from 'node:child_process'
import { join } from 'node:path'
import { build } from 'vite'

/** Processor time, so that a busy machine fails nothing. */
const MOST_SECONDS = 5
const HUNG_AFTER_MS = 20_000
const MOST_MEGABYTES = 1024

/** Bundles subject.js with the source, which Node cannot run as it is. Gives the script's path. */
export async function buildSubject(outDir) {
  const output = { entryFileNames: 'subject.mjs', chunkFileNames: '[name]-[hash].mjs' }
  await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: { ssr: 'tests/fuzz/subject.js', outDir, rollupOptions: { output } },
  })
  return join(outDir, output.entryFileNames)
}

/** Runs the script, and starts it again after a fault. */
export class Capped {
  #script
  #child

  constructor(script) {
    this.#script = script
  }

  async attempt(target, input) {
    const child = (this.#child ??= fork(this.#script, {
      execArgv: [`--max-old-space-size=${MOST_MEGABYTES}`],
      serialization: 'advanced',
    }))
    let timer
    const outcome = await new Promise((resolve) => {
      timer = setTimeout(resolve, HUNG_AFTER_MS, { fault: 'It hung.' })
      child
        .once('message', resolve)
        .once('exit', (code, signal) => resolve({ fault: `It ended with ${signal ?? code}.` }))
      child.send({ target, input })
    })
    clearTimeout(timer)
    child.removeAllListeners('message').removeAllListeners('exit')
    if (outcome.seconds > MOST_SECONDS) outcome.fault ??= `It took ${outcome.seconds} s.`
    if (outcome.megabytes > MOST_MEGABYTES) outcome.fault ??= `It took ${outcome.megabytes} MB.`
    if (outcome.fault) this.close()
    return outcome
  }

  close() {
    this.#child?.kill('SIGKILL')
    this.#child = undefined
  }
}
