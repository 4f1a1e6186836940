import fc from 'fast-check'
import { expect, test } from 'vitest'
import { getEngine } from '../../src/compute/engine.ts'
import { Heap } from '../../src/compute/heap.ts'
import { Workspace } from '../../src/compute/workspace.ts'

test('the heap never overlaps blocks, and joins the gaps again', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(200_000), fc.option(fc.nat())), { maxLength: 60 }), (steps) => {
      const heap = new Heap(new WebAssembly.Memory({ initial: 1, maximum: 400 }), 100)
      const live = []
      for (const [bytes, victim] of steps) {
        const { address } = heap.allocate(bytes)
        expect(address % 64).toBe(0)
        expect(live.filter((other) => address < other.end && other.address < address + bytes)).toEqual([])
        live.push({ address, end: address + bytes })
        if (victim !== null) heap.free(live.splice(victim % live.length, 1)[0].address)
      }
      for (const { address } of live) heap.free(address)
      expect(heap.bytesInUse).toBe(0)
      expect(heap.allocate(13_000_000).address).toBe(128)
    }),
    { seed: 1 },
  )
})

test('a block is zero even where another has been', () =>
  Workspace.within({}, async (space) => {
    space.release(space.copyIn(Int32Array, new Int32Array(1000).fill(7)))
    expect(space.allocate(Int32Array, 5000).items.some(Boolean)).toBe(false)
    space.release(space.copyIn(Int32Array, new Int32Array(1e6).fill(7)))
    expect((await space.allocateLarge(Int32Array, 1e6 + 1)).items.some(Boolean)).toBe(false)
  }))

test('a block that cannot fit is refused, and the engine goes on', async () => {
  const { heap } = await getEngine()
  await expect(
    Workspace.within({}, async (space) => space.allocate(Float64Array, 2 ** 30)),
  ).rejects.toMatchObject({
    code: 'out-of-memory',
  })
  expect(heap.bytesInUse).toBe(0)
  await Workspace.within({}, async (space) => expect(space.allocate(Uint8Array, 9).items.length).toBe(9))
})

test('jobs that take turns on the pool each get every chunk, as memory grows', async () => {
  const job = (threads, count) =>
    Workspace.within({ threads }, async (space) => {
      for (let round = 1; round <= 150; round++) {
        const trials = space.copyIn(Float32Array, new Float32Array(count).fill(round))
        const nearest = space.allocate(Float32Array, count)
        await space.spread('adoptCandidate', { count, grain: 97 }, { trials, width: 1, winner: 0, nearest })
        expect(nearest.items.every((value) => value === round)).toBe(true)
      }
    })
  await Promise.all([job(4, 50_001), job(2, 30_011), job(1, 999)])
})
