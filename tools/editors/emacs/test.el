;;; test.el --- Drives the server from a batch Emacs  -*- lexical-binding: t -*-

;; `../test' runs it.

(require 'shrub)

(defun shrub-test-wait-for-errors (count)
  "Wait until the buffer has COUNT diagnostics."
  (let ((deadline (+ (float-time) 20)))
    (while (/= count (length (flymake-diagnostics)))
      (when (> (float-time) deadline)
        (error "Gave up waiting for %d diagnostics" count))
      (accept-process-output nil 0.05)
      (flymake-start))))

(defun shrub-test-expect (text)
  "Fail unless the buffer holds TEXT."
  (unless (equal (buffer-string) text)
    (error "The buffer is\n%s\nand not\n%s" (buffer-string) text)))

(defun shrub-test-read (file)
  "The text of FILE."
  (with-temp-buffer
    (insert-file-contents file)
    (string-trim-right (buffer-string))))

(defun shrub-test-open (file)
  "Show FILE.
A batch Emacs has no command loop to run the hook that connects."
  (find-file file)
  (run-hooks 'post-command-hook))

(defun shrub-test-press (&rest keys)
  "Press KEYS, each a string or a vector.
A batch Emacs has no idle time to send changes in."
  (execute-kbd-macro (apply #'vconcat keys))
  (eglot--signal-textDocument/didChange))

(prefer-coding-system 'utf-8)
(transient-mark-mode)

(shrub-test-open "broken.rhm")
(shrub-test-wait-for-errors 1)
(shrub-test-press "\C-e)")
(shrub-test-wait-for-errors 0)
(eglot-format-buffer)
(shrub-test-expect "say(\"🌳\", 1)\n")

(shrub-test-open "new.rhm")
(shrub-test-press (replace-regexp-in-string "\n *" "\r" (shrub-test-read "typed.rhm")))
(shrub-test-expect (shrub-test-read "typed.rhm"))
(indent-region (point-min) (point-max))
(shrub-test-expect (shrub-test-read "typed.rhm"))

(font-lock-ensure)
(search-backward "def ")
(unless (eq (get-text-property (point) 'face) 'font-lock-keyword-face)
  (error "`def' has no colour"))
(search-forward "wat")
(shrub-test-press [?\M-.])
(unless (looking-at "water(plant")
  (error "The definition is not at %d" (point)))
(eglot-rename "irrigate")
(eglot--signal-textDocument/didChange)
(eglot-format-buffer)
(shrub-test-expect (concat (shrub-test-read "finished.rhm") "\n"))

(erase-buffer)
(shrub-test-press "bed:\rrow: sow\r\ta\r\db\r" [backtab backtab] "c")
(shrub-test-expect "bed:\n  row: sow\n       a\n  b\n  c")
(shrub-test-press [?\C-\s] "\C-p" [backtab])
(shrub-test-expect "bed:\n  row: sow\n       a\nb\nc")
(message "emacs: ok")
