;;; eglot-test.el --- Edit a spec under Eglot, with no display  -*- lexical-binding: t -*-

;;; Commentary:

;; Run with the spec as its argument.  It prints what a user would see after each step.

;;; Code:

(require 'couplet-mode)
(require 'eglot)

(defun couplet-test-await (pattern)
  "Wait for a diagnostic that matches PATTERN, and print it with its text."
  (eglot--signal-textDocument/didChange)
  (flymake-start)
  (let (found)
    (with-timeout (120 (error "Nothing matches %s" pattern))
      (while (not found)
        (accept-process-output nil 0.05)
        (setq found (seq-find (lambda (each) (string-match-p pattern (flymake-diagnostic-text each)))
                              (flymake-diagnostics)))))
    (message "[%s] %s"
             (buffer-substring (flymake-diagnostic-beg found) (flymake-diagnostic-end found))
             (flymake-diagnostic-text found))))

(defun couplet-test-replace (old new)
  "Replace the first OLD by NEW."
  (goto-char (point-min))
  (search-forward old)
  (replace-match new t t))

(find-file (pop command-line-args-left))
(apply #'eglot (eglot--guess-contact))
(couplet-test-await "proved")
(couplet-test-replace "key xor" "(* \N{GAME DIE} *) kye xor")
(couplet-test-await "there is no")
(couplet-test-replace "kye xor" "key and")
(couplet-test-await "counterexample")
(couplet-test-replace "key and" "key    xor")
(couplet-test-await "proved")
(eglot-format-buffer)
(message "%s" (buffer-string))
(eglot-shutdown (eglot-current-server) nil 60)

;;; eglot-test.el ends here
