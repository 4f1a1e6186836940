// Workers that each have an engine of their own, and score whole folds. The helpers of `compute` share only kernels,
// which leaves the other cores idle during a small fit.
import { CoppiceError, toCoppiceError } from '../../core/errors.ts'
import type { ErrorCode } from '../../core/errors.ts'
import type { Column } from '../../table/column.ts'
import { Table } from '../../table/table.ts'
import { loadAllKernels } from '../../compute/engine.ts'
import type { Fold } from './folds.ts'
import { hiringInNode } from './hiring.ts'
import type { Hiring } from './hiring.ts'
import { scoreFold } from './score-fold.ts'
import type { FoldOptions, FoldProblem, FoldScore, ModelRecipe } from './score-fold.ts'

const IDLE_MS = 20_000

interface Order {
  /** Left out when the worker has them already. */
  readonly columns?: readonly Column[]
  readonly problem: Omit<FoldProblem, 'table'>
  readonly recipe: ModelRecipe
  readonly fold: Fold
  readonly options: Omit<FoldOptions, 'signal'>
}

type Reply = 'ready' | FoldScore | { readonly code: ErrorCode; readonly message: string }

/** In Node, a port that is listened to keeps the process alive unless it is told not to. */
type Port = MessagePort & { ref?: () => void; unref?: () => void }

/** A worker's side. */
export async function serveFolds(port: MessagePort): Promise<void> {
  let table: Table
  let controller: AbortController | undefined
  async function obey({ columns, problem, recipe, fold, options }: Order): Promise<Reply> {
    controller = new AbortController()
    try {
      if (columns) table = new Table(columns)
      return await scoreFold({ ...problem, table }, recipe, fold, { ...options, signal: controller.signal })
    } catch (error) {
      const { code, message } = toCoppiceError(error)
      return { code, message }
    }
  }
  port.addEventListener('message', ({ data }: MessageEvent<Order | 'cancel'>) => {
    if (data === 'cancel') controller?.abort()
    else void obey(data).then((reply) => port.postMessage(reply))
  })
  port.start()
  await loadAllKernels()
  port.postMessage('ready')
}

/** One worker, as its employer sees it. */
export class Hand {
  isFree = false
  readonly #port: Port
  readonly #end: () => void
  #table: Table | undefined
  #answer: ((reply: Reply | undefined) => void) | undefined
  #idle: ReturnType<typeof setTimeout> | undefined

  constructor(start: Hiring['start']) {
    const { port1, port2 } = new MessageChannel()
    this.#port = port1
    this.#end = start(port2, () => {
      // What could not start, or ran out of memory, would do so again.
      crew.hiring = undefined
      this.#leave()
    })
    port1.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
      this.#answer?.(data)
      this.#answer = undefined
      this.#rest()
    })
    port1.start()
    this.#port.unref?.()
  }

  /** Nothing, if the worker is lost. The fold is then still to be done. */
  async score(
    { table, ...problem }: FoldProblem,
    recipe: ModelRecipe,
    fold: Fold,
    { signal, ...options }: FoldOptions,
  ): Promise<FoldScore | undefined> {
    this.isFree = false
    clearTimeout(this.#idle)
    const order: Order = {
      columns: table === this.#table ? undefined : table.data,
      problem,
      recipe,
      fold,
      options,
    }
    const cancel = () => this.#port.postMessage('cancel')
    try {
      this.#port.postMessage(order)
    } catch {
      // Settings that cannot be copied, such as a proxy, are for this thread.
      this.#leave()
      return undefined
    }
    this.#table = table
    this.#port.ref?.()
    signal?.addEventListener('abort', cancel)
    const reply = await new Promise<Reply | undefined>((resolve) => (this.#answer = resolve))
    signal?.removeEventListener('abort', cancel)
    if (typeof reply !== 'object') return undefined
    if ('code' in reply) throw new CoppiceError(reply.code, reply.message)
    return reply
  }

  #rest(): void {
    this.isFree = true
    this.#port.unref?.()
    this.#idle = setTimeout(() => this.#leave(), IDLE_MS)
    this.#idle.unref?.()
    crew.onFree.forEach((listener) => listener())
  }

  #leave(): void {
    crew.hands.delete(this)
    this.#answer?.(undefined)
    this.#port.close()
    this.#end()
  }
}

export const crew = {
  /** In a browser, set by the engine's worker. */
  hiring: hiringInNode(),
  hands: new Set<Hand>(),
  onFree: new Set<() => void>(),
}

/** Nothing waits for a worker: one that is late, or never starts, leaves its share to the others. */
export function hire(count: number): void {
  try {
    while (crew.hiring && crew.hands.size < count) crew.hands.add(new Hand(crew.hiring.start))
  } catch {
    // A content security policy can forbid workers. The results are the same without them.
    crew.hiring = undefined
  }
}
