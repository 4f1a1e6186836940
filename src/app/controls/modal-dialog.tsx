import type { ReactNode } from 'react'
import { Dialog, Heading, Modal, ModalOverlay } from 'react-aria-components'

interface ModalDialogProps {
  readonly title: string
  readonly className?: string
  readonly onClose: () => void
  readonly children: ReactNode
}

export function ModalDialog({ title, className = '', onClose, children }: ModalDialogProps) {
  return (
    <ModalOverlay className="modal-overlay" isOpen onOpenChange={onClose} isDismissable>
      <Modal className={`modal ${className}`}>
        <Dialog className="titled-dialog">
          <Heading slot="title" className="ellipsis">
            {title}
          </Heading>
          {children}
        </Dialog>
      </Modal>
    </ModalOverlay>
  )
}
