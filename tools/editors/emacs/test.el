;;; test.el --- Drives the server from a batch Emacs  -*- lexical-binding: t -*-

;; `../test' runs it.

(require 'shrub)

(defun shrub-test-wait-for-errors (count)
  "Wait until the buffer has COUNT diagnostics."
  (let ((deadline (+ (float-time) 10)))
    (while (/= count (length (flymake-diagnostics)))
      (when (> (float-time) deadline)
        (error "Gave up waiting for %d diagnostics" count))
      (accept-process-output nil 0.05)
      (flymake-start))))

(defun shrub-test-expect (text)
  "Fail unless the buffer holds TEXT."
  (unless (equal (buffer-string) text)
    (error "The buffer is %S, not %S" (buffer-string) text)))

(prefer-coding-system 'utf-8)
(find-file "broken.rhm")
;; A batch Emacs has no command loop to run the hook that connects, nor idle time to send changes in.
(run-hooks 'post-command-hook)
(shrub-test-wait-for-errors 1)

(end-of-line)
(insert ")")
(eglot--signal-textDocument/didChange)
(shrub-test-wait-for-errors 0)

(eglot-format-buffer)
(shrub-test-expect "say(\"🌳\", 1)\nsay(oak,\n    elm)\nfun say(a, b): a + b\n")

(eglot--signal-textDocument/didChange)
(goto-char (point-min))
(eglot-rename "announce")
(shrub-test-expect "announce(\"🌳\", 1)\nannounce(oak,\n         elm)\nfun announce(a, b): a + b\n")
(message "emacs: ok")
