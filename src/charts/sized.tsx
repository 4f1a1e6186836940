import { useLayoutEffect, useRef, useState } from 'react'
import type { ReactNode, RefObject } from 'react'

export interface Size {
  readonly width: number
  readonly height: number
}

export function useSize(): [RefObject<HTMLDivElement | null>, Size | undefined] {
  const ref = useRef<HTMLDivElement>(null)
  const [size, setSize] = useState<Size>()
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) }),
    )
    observer.observe(ref.current!)
    return () => observer.disconnect()
  }, [])
  return [ref, size]
}

/** Fills the room that the layout gives it, and tells its child how much that is. The child cannot change it. */
export function Sized({
  className = '',
  children,
}: {
  className?: string
  children: (size: Size) => ReactNode
}) {
  const [ref, size] = useSize()
  return (
    <div ref={ref} className={`sized ${className}`}>
      {size && size.width > 0 && size.height > 0 && children(size)}
    </div>
  )
}
