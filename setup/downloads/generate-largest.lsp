;; Turns a .in file into what a solution reads. A line "!!random N SEED" becomes a test of N
;; numbers, other lines that start with !! are dropped, and the rest are copied.

(defun starts-with (start line)
  (eql (search start line) 0))

(defun write-random-test (n seed)
  (format t "~d~%" n)
  (loop repeat n
        do (format t "~d~%" (setf seed (mod (* seed 48271) 2147483647)))))

(loop for line = (read-line *standard-input* nil)
      while line
      do (cond ((starts-with "!!random " line)
                (with-input-from-string (words line :start 9)
                  (write-random-test (read words) (read words))))
               ((not (starts-with "!!" line)) (write-line line))))
