// Starts the heap just below 2 GB, where an address read as a signed number would turn negative.
// The pages below are never touched, so they cost nothing.
import { afterAll, expect, vi } from 'vitest'

vi.mock('../../src/compute/generated/memory.ts', async (original) => ({
  ...(await original()),
  heapStart: 2 ** 31 - 64,
}))

afterAll(async () => {
  const { Workspace } = await import('../../src/compute/workspace.ts')
  await Workspace.within({}, async (space) => {
    expect(space.allocate(Uint8Array, 1).address).toBeGreaterThanOrEqual(2 ** 31 - 64)
  })
})
