import { useEffect, useMemo, useState } from 'react'
import type { Camera } from '../../../charts/tree-camera.ts'
import type { TreeParts } from '../../../notebook/pictures/tree-nodes.ts'
import type { ViewProps } from '../view-props.ts'

/** The node that is selected or the row that is followed. Each is told to the worker, which opens the way to it. */
export function useFocus({ nodes, nodeOfRow, trail }: TreeParts, hint: ViewProps['hint']) {
  const [{ way, row }, setFocus] = useState<{ way?: string; row?: number }>({})
  useEffect(() => hint({ selected: way ?? null, row: row ?? null }), [hint, way, row])

  // Editing the tried row brings its way back to the front.
  const story = trail?.row === undefined ? trail?.reasons.join() : undefined
  const [lastStory, setLastStory] = useState(story)
  if (story !== lastStory) {
    setLastStory(story)
    setFocus({})
  }

  // Here, it outlasts a change of tab.
  const [camera, setCamera] = useState<Camera>()
  const selected = nodes.find((node) => node.way === way)
  const lit = selected?.way ?? trail?.way
  const isLit = useMemo(() => {
    if (!selected) return undefined
    const isWithin = nodes.map((node) => node.way.startsWith(selected.way))
    return (member: number) => isWithin[nodeOfRow[member]]
  }, [selected, nodes, nodeOfRow])
  return {
    way,
    selected,
    lit,
    isLit,
    camera,
    setCamera,
    select: (chosen?: string) => setFocus({ way: chosen, row }),
    follow: (clicked?: number) => setFocus({ row: clicked }),
  }
}

export type Focus = ReturnType<typeof useFocus>
