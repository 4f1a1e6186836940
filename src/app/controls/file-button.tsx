import type { ReactNode } from 'react'

interface FileButtonProps {
  readonly className?: string
  readonly onFile?: (file: File) => void
  /** With this, the reader picks a folder. */
  readonly onFolder?: (files: readonly File[]) => void
  readonly children: ReactNode
}

export function FileButton({ className = 'button', onFile, onFolder, children }: FileButtonProps) {
  return (
    <label className={`file-button ${className}`}>
      {children}
      <input
        type="file"
        className="visually-hidden"
        {...(onFolder && { webkitdirectory: '' })}
        onChange={({ target }) => {
          if (!target.files?.[0]) return
          onFile?.(target.files[0])
          onFolder?.([...target.files])
          // So that choosing the same file again, once it is mended, counts as a change.
          target.value = ''
        }}
      />
    </label>
  )
}
