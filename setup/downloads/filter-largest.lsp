;; Reads the test on standard input and a solution's output on descriptor 3, and writes the number
;; at the place that it names, which is the same for every right answer. No output may make a
;; filter fail: that would be a Judge Error.

(defun answer-lines ()
  "The output's lines, less blank ones and those that start with !!. Any bytes are Latin-1."
  (loop with output = (sb-sys:make-fd-stream 3 :input t :external-format :latin-1)
        for line = (read-line output nil)
        for text = (and line (string-trim '(#\Space #\Tab #\Return) line))
        while line
        unless (or (string= text "") (eql (search "!!" line) 0))
          collect text into kept
          and count t into count
        until (> count 1)
        finally (return kept)))

;; Never READ an output: #. in it would run code.
(let* ((lines (answer-lines))
       (place (and (= (length lines) 1)
                   (<= (length (first lines)) 9)
                   (ignore-errors (parse-integer (first lines))))))
  (if (and place (<= 1 place (read)))
      (format t "~d~%" (loop repeat place for value = (read) finally (return value)))
      (write-line "not a place")))
