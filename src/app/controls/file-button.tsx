import type { ReactNode } from 'react'

interface FileButtonProps {
  readonly className?: string
  readonly onFile: (file: File) => void
  readonly children: ReactNode
}

export function FileButton({ className = 'button', onFile, children }: FileButtonProps) {
  return (
    <label className={`file-button ${className}`}>
      {children}
      <input
        type="file"
        className="visually-hidden"
        onChange={({ target }) => {
          if (target.files?.[0]) onFile(target.files[0])
          // So that choosing the same file again, once it is mended, counts as a change.
          target.value = ''
        }}
      />
    </label>
  )
}
