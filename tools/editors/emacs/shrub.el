;;; shrub.el --- Rhombus files with `shrub lsp' through eglot  -*- lexical-binding: t -*-

;;; Commentary:

;; Put this file on your `load-path', and add (require 'shrub) to your init file.

;;; Code:

(require 'eglot)

(defvar shrub-mode-syntax-table
  (let ((table (make-syntax-table)))
    (modify-syntax-entry ?/ ". 124b" table)
    (modify-syntax-entry ?* ". 23n" table)
    (modify-syntax-entry ?\n "> b" table)
    (modify-syntax-entry ?« "(»" table)
    (modify-syntax-entry ?» ")«" table)
    table)
  "The comments and brackets of shrubbery notation.")

(define-derived-mode shrub-mode prog-mode "Shrubbery"
  "Major mode for shrubbery notation."
  (setq-local comment-start "// ")
  (setq-local font-lock-defaults '(nil))
  (setq-local indent-tabs-mode nil))

(add-to-list 'auto-mode-alist '("\\.\\(rhm\\|shrb\\)\\'" . shrub-mode))
(add-to-list 'eglot-server-programs '(shrub-mode "shrub" "lsp"))
(add-hook 'shrub-mode-hook #'eglot-ensure)

(provide 'shrub)
;;; shrub.el ends here
