import type { ReadJob } from '../read-job.ts'

/** DEFLATE expands up to a thousandfold, so this bounds what one step can allocate. */
export const INPUT_STEP = 2 ** 14

export type TakeChunk = (chunk: Uint8Array) => void

/** Unpacks the gzip data that `parts` make when joined. The platform verifies its checksum. */
export async function inflateNatively(
  parts: readonly Uint8Array[],
  job: ReadJob,
  take: TakeChunk,
): Promise<void> {
  let part = 0
  let fed = 0
  const input = new ReadableStream<BufferSource>({
    pull(controller) {
      for (; part < parts.length && fed >= parts[part].length; part++) fed = 0
      if (part === parts.length) controller.close()
      else controller.enqueue(parts[part].slice(fed, (fed += INPUT_STEP)))
    },
  })
  const reader = input.pipeThrough(new DecompressionStream('gzip')).getReader()
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      take(next.value)
      await job.pacer.checkpoint()
    }
  } finally {
    // Cancelling a stream that has failed rejects with the error that is already on its way.
    reader.cancel().catch(() => {})
  }
}
