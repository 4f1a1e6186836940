import type { ComponentProps, CSSProperties } from 'react'

interface SliderProps extends Omit<ComponentProps<'input'>, 'value' | 'max' | 'onChange'> {
  readonly value: number
  readonly max: number
  readonly onChange: (value: number) => void
}

/** Whole numbers from 0 to `max`. */
export function Slider({ value, max, onChange, ...attributes }: SliderProps) {
  const style = { '--filled': max > 0 ? value / max : 1 } as CSSProperties
  return (
    <input
      {...attributes}
      type="range"
      min={0}
      max={max}
      value={value}
      style={style}
      onChange={({ target }) => onChange(target.valueAsNumber)}
    />
  )
}
