;;; shrub.el --- Rhombus files with `shrub lsp' through eglot  -*- lexical-binding: t -*-

;;; Commentary:

;; Put this file on your `load-path', and add (require 'shrub) to your init file.

;;; Code:

(require 'eglot)

(defvar shrub-mode-syntax-table
  (let ((table (make-syntax-table)))
    (mapc (lambda (mark) (modify-syntax-entry mark "." table)) "+-<>=&|%$'")
    (modify-syntax-entry ?/ ". 124b" table)
    (modify-syntax-entry ?* ". 23n" table)
    (modify-syntax-entry ?\n "> b" table)
    (modify-syntax-entry ?« "(»" table)
    (modify-syntax-entry ?» ")«" table)
    table)
  "The comments and brackets of shrubbery notation.")

(defvar shrub-font-lock-keywords
  `(("\\`#lang .*" . font-lock-preprocessor-face)
    ("#//" . font-lock-comment-face)
    ("#'?[[:alpha:]_][[:alnum:]_]*" . font-lock-constant-face)
    ("~[[:alpha:]_][[:alnum:]_]*" . font-lock-builtin-face)
    (,(regexp-opt '("def" "let" "fun" "class" "interface" "enum" "method" "override" "property" "constructor"
                    "field" "import" "export" "module" "namespace" "macro" "operator" "syntax_class" "meta"
                    "if" "cond" "match" "when" "unless" "guard" "for" "each" "while" "block" "try" "throw")
                  'symbols)
     . font-lock-keyword-face)
    ("\\_<\\(?:fun\\|method\\) +\\([[:alnum:]_.]+\\)" 1 font-lock-function-name-face)
    ("\\_<[[:upper:]][[:alnum:]_]*" . font-lock-type-face))
  "The colours of Rhombus.")

(defun shrub--ask (method &rest params)
  "The edits that the server has for METHOD with PARAMS, or nil if it has no say."
  (when (eglot-current-server)
    (eglot--signal-textDocument/didChange)
    (jsonrpc-request (eglot-current-server) method
                     `(:textDocument ,(eglot--TextDocumentIdentifier)
                       :options (:tabSize ,tab-width :insertSpaces t)
                       ,@params))))

(defun shrub--position (place)
  "PLACE as the protocol writes it."
  (eglot--pos-to-lsp-position place))

(defun shrub--move-lines (edits)
  "Apply EDITS, each of which changes the indentation of one line."
  (save-excursion
    (save-restriction
      (widen)
      (seq-doseq (edit edits)
        (let ((range (plist-get edit :range)))
          (goto-char (point-min))
          (forward-line (plist-get (plist-get range :start) :line))
          (delete-char (plist-get (plist-get range :end) :character))
          (insert (plist-get edit :newText))))))
  (when (and (> (length edits) 0) (< (current-column) (current-indentation)))
    (back-to-indentation)))

(defun shrub-indent-line ()
  "Move this line to its likeliest column, unless it has code in a valid one."
  (shrub--move-lines (shrub--ask :shrub/reindent :position (shrub--position (point)))))

(defun shrub--after-key ()
  "Place the line, if a line end or the mark that starts it has just been typed."
  (when (and (characterp last-command-event)
             (or (eq last-command-event ?\n)
                 (looking-back "^[ \t]*[[:punct:]]+ ?" (line-beginning-position))))
    (when (bolp)
      ;; In a comment or a text, the server leaves the line where it is.
      (indent-to (save-excursion (forward-line -1) (current-indentation))))
    (shrub--move-lines (shrub--ask :textDocument/onTypeFormatting
                                   :position (shrub--position (point))
                                   :ch (string last-command-event)))))

(defun shrub--shift (direction wrap)
  "Move the line or the region to its next valid column in DIRECTION.
WRAP is t if the first column follows the last, or else `:json-false'.
Return the edits, or nil if the line may start anywhere."
  (let* ((ends (if (use-region-p) (list (region-beginning) (region-end)) (list (point) (point))))
         (range (list :start (shrub--position (car ends)) :end (shrub--position (cadr ends))))
         (edits (shrub--ask :shrub/shift :range range :direction direction :wrap wrap))
         (deactivate-mark nil))
    (shrub--move-lines edits)
    edits))

(defun shrub-shift-forward ()
  "Move the line or the region to its next valid column, in a cycle."
  (interactive)
  (unless (shrub--shift "forward" t)
    (indent-relative)))

(defun shrub-shift-backward ()
  "Move the line or the region to its previous valid column, in a cycle."
  (interactive)
  (shrub--shift "backward" t))

(defun shrub-delete-backward (count)
  "In the margin, go back to the previous valid column.
Elsewhere delete COUNT characters."
  (interactive "p")
  (unless (and (= count 1)
               (not (use-region-p))
               (<= 1 (current-column) (current-indentation))
               (> (length (shrub--shift "backward" :json-false)) 0))
    (call-interactively #'delete-backward-char)))

(defvar shrub-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "TAB") #'shrub-shift-forward)
    (define-key map (kbd "<backtab>") #'shrub-shift-backward)
    (define-key map (kbd "DEL") #'shrub-delete-backward)
    map)
  "The keys that move a line among its valid columns.")

(define-derived-mode shrub-mode prog-mode "Shrubbery"
  "Major mode for shrubbery notation."
  (setq-local comment-start "// ")
  (setq-local comment-end "")
  (setq-local comment-start-skip "\\(?://+\\|/\\*+\\)[ \t]*")
  (setq-local font-lock-defaults '(shrub-font-lock-keywords))
  ;; `#//' is about the next group, and not about the rest of its line.
  (setq-local syntax-propertize-function (syntax-propertize-rules ("#\\(//\\)" (1 "."))))
  (setq-local indent-tabs-mode nil)
  (setq-local tab-width 2)
  (setq-local indent-line-function #'shrub-indent-line)
  ;; `shrub--after-key' does the work of both.
  (electric-indent-local-mode -1)
  (setq-local eglot-ignored-server-capabilities
              (cons :documentOnTypeFormattingProvider eglot-ignored-server-capabilities))
  (add-hook 'post-self-insert-hook #'shrub--after-key nil t))

(add-to-list 'auto-mode-alist '("\\.\\(rhm\\|shrb\\)\\'" . shrub-mode))
(add-to-list 'eglot-server-programs '((shrub-mode :language-id "rhombus") "shrub" "lsp"))
(add-hook 'shrub-mode-hook #'eglot-ensure)

(provide 'shrub)
;;; shrub.el ends here
