import { useState } from 'react'
import type { ComponentProps } from 'react'
import type { Option } from '../../core/params.ts'

// Laying out more, as for the columns of an image, would hold up the page until they are wanted.
const MOST_EAGER_OPTIONS = 200

interface SelectProps extends Omit<ComponentProps<'select'>, 'value' | 'onChange'> {
  readonly value: string
  readonly options: readonly (Option<string> | string)[]
  readonly onChange: (value: string) => void
}

/** A value that is not among the options is shown as it is, so that the control never lies. */
export function Select({ value, options, onChange, ...attributes }: SelectProps) {
  const all = options.map((option) =>
    typeof option === 'string' ? { value: option, label: option } : option,
  )
  const [isWanted, setIsWanted] = useState(false)
  const shown =
    isWanted || all.length <= MOST_EAGER_OPTIONS ? all : all.filter((option) => option.value === value)
  return (
    <select
      {...attributes}
      onFocus={() => setIsWanted(true)}
      onPointerEnter={() => setIsWanted(true)}
      value={value}
      onChange={({ target }) => onChange(target.value)}
    >
      {!all.some((option) => option.value === value) && <option value={value}>{value || 'Choose…'}</option>}
      {shown.map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </select>
  )
}
