# Usage: removed-name.sh PATH   Looks for it, waits while another host removes it, and looks again.
# It is one script because the kernel asks the server afresh for each new login.
test -e "$1" && echo seen
until [ -e /tmp/removed ]; do sleep 0.1; done
test -e "$1" && echo lingers
node --input-type=module -e "
  import { exists } from '/repo/dist/libs/store/src/reading.js';
  console.log('EPM finds it:', await exists('$1'));"
echo done
