;;; couplet-mode.el --- Major mode for couplet specs  -*- lexical-binding: t -*-

;;; Commentary:

;; Highlights .cpl files.  Load it with (require 'couplet-mode).
;; In such a buffer, M-x eglot starts the language server.

;;; Code:

(defvar couplet-mode-syntax-table
  (let ((table (make-syntax-table)))
    (modify-syntax-entry ?/ ". 12b" table)
    (modify-syntax-entry ?\n "> b" table)
    (modify-syntax-entry ?\( "()1n" table)
    (modify-syntax-entry ?\) ")(4n" table)
    (modify-syntax-entry ?* ". 23n" table)
    (modify-syntax-entry ?' "_" table)
    (dolist (operator '(?+ ?- ?= ?< ?> ?& ?| ?$ ?\\ ?\"))
      (modify-syntax-entry operator "." table))
    table)
  "Both kinds of comment, and names with primes.")

(defconst couplet-font-lock-keywords
  (let ((declarations '("import" "type" "const" "assume" "fun" "dist" "lemma" "corollary" "program" "coupling"
                        "claim")))
    `((,(concat "^\\s-*" (regexp-opt declarations) "\\s-+\\(\\(?:\\sw\\|\\s_\\)+\\)")
       1 font-lock-function-name-face)
      ("\\_<for\\s-+each\\s-+output\\_>" . font-lock-builtin-face)
      (,(regexp-opt (append declarations
                            '("if" "then" "else" "fi" "while" "for" "do" "end" "return" "skip" "let" "in" "match"
                              "with" "forall" "exists" "and" "or" "not" "xor" "div" "mod"))
                    'symbols)
       . font-lock-keyword-face)
      (,(regexp-opt '("requires" "ensures" "conclude" "dominates" "invariant" "variant" "split" "couple" "via"
                      "at" "as" "by" "where" "induction" "inverse" "identity" "mirror" "monotone" "independent"
                      "table" "Bern" "Pr" "E" "tv" "same" "potential" "contracts" "bound" "count" "sum" "pow"
                      "advance" "when" "unroll" "nest" "law" "path" "over" "terminates" "chance" "old"
                      "exp" "ln" "sqrt" "product" "factorial" "choose" "Geometric" "Poisson" "easycrypt"
                      "proof" "have" "take" "show" "rounds" "without" "stays" "within" "moves" "every"
                      "each" "weighted" "reverse" "event" "weight" "maximal" "least" "permutation"
                      "Binomial" "Permutation" "Laplace" "laplace_tail" "private" "ratio" "cost" "unless"
                      "defer" "summed")
                    'symbols)
       . font-lock-builtin-face)
      (,(regexp-opt '("bool" "int" "real" "list" "array") 'symbols) . font-lock-type-face)
      ("{[12]}\\|\\_<\\(?:true\\|false\\|[0-9]+\\)\\_>" . font-lock-constant-face)))
  "What to highlight in a spec.")

;;;###autoload
(define-derived-mode couplet-mode prog-mode "couplet"
  "Major mode for couplet specs."
  (setq-local comment-start "// ")
  (setq-local font-lock-defaults '(couplet-font-lock-keywords)))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.cpl\\'" . couplet-mode))

;;;###autoload
(with-eval-after-load 'eglot
  (defvar eglot-server-programs)
  (add-to-list 'eglot-server-programs '(couplet-mode "couplet" "lsp")))

(provide 'couplet-mode)
;;; couplet-mode.el ends here
