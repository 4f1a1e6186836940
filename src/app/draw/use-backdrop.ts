import { useEffect, useRef, useState } from 'react'
import type { Surface } from '../../notebook/pictures/surface.ts'
import { useNotebook } from '../editor/context.ts'
import { downstreamOf, stepOf, titleOf } from '../editor/wiring.ts'

/** What the last classifier that learns from a drawing predicts over its sheet, and that cell's title. */
export function useBackdrop(cellId: string): { surface: Surface; title: string } | undefined {
  const session = useNotebook((state) => state.session)
  const modelId = useNotebook(({ notebook, catalogue }) => {
    const following = downstreamOf(notebook, cellId)
    return notebook.cells.findLast(
      ({ id, op }) => following.has(id) && stepOf(catalogue, op)?.model?.task === 'classification',
    )?.id
  })
  const title = useNotebook((state) => modelId && titleOf(state, modelId))
  const { status, runId } = useNotebook((state) => state.states.get(modelId ?? '')) ?? {}
  const [surface, setSurface] = useState<Surface>()
  const requests = useRef({ made: 0, shown: 0 })

  useEffect(() => {
    if (modelId === undefined || status !== 'done') return
    const counts = requests.current
    const request = ++counts.made
    // An answer that a later edit has outdated is still shown, or nothing would be while the pointer moves.
    const show = (answer?: Surface | null) => {
      if (answer === null || request < counts.shown) return
      counts.shown = request
      setSurface(answer)
    }
    session.then((remote) => remote.backdrop(modelId)).then(show, () => show())
  }, [session, modelId, status, runId])
  return surface && title && status !== 'error' ? { surface, title } : undefined
}
