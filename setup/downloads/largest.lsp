;; Prints the place of a largest number.

(defun read-integer ()
  "Several times faster than READ. Takes the character after the number too."
  (let ((sign 1) (value 0))
    (when (char= (peek-char t) #\-)
      (read-char)
      (setf sign -1))
    (loop for digit = (digit-char-p (read-char *standard-input* nil #\Space))
          while digit
          do (setf value (+ (* 10 value) digit)))
    (* sign value)))

(let ((values (loop repeat (read-integer) collect (read-integer))))
  (format t "~d~%" (1+ (position (reduce #'max values) values))))
