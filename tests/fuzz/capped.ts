import { fork } from 'node:child_process'

/** Processor time, so that a busy machine fails nothing. */
const MOST_SECONDS = 5
const HUNG_AFTER_MS = 20_000
const MOST_MEGABYTES = 1024

/** Runs subject.js, and starts it again after a fault. */
export class Capped {
  #child

  async attempt(target, input) {
    const child = (this.#child ??= fork(new URL('subject.js', import.meta.url), {
      execArgv: [`--max-old-space-size=${MOST_MEGABYTES}`],
      serialization: 'advanced',
    }))
    let timer
    const outcome = await new Promise((resolve) => {
      timer = setTimeout(resolve, HUNG_AFTER_MS, { fault: 'It hung.' })
      child.once('message', resolve).once('exit', (code, signal) => resolve({ fault: `It ended with ${signal ?? code}.` }))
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
