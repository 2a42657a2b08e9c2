# Every gateway gives the same site-wide gauges, so these take their maximum and never their sum.
groups:
  - name: epm
    rules:
      - alert: EpmNoGateway
        expr: absent(up{job="epm-gateway"} == 1)
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: 'No gateway answers, so nobody can submit.'
      - alert: EpmRedisDown
        expr: max(epm_redis_up) == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: 'No gateway reaches Redis. API submissions wait on disk, and nobody can sign in.'
      - alert: EpmDataVolumeDown
        expr: min(epm_data_up) == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: 'A gateway cannot read the data volume.'
      - alert: EpmDataVolumeNearlyFull
        expr: min(epm_data_free_bytes / epm_data_size_bytes) < 0.1
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: 'Under a tenth of the data volume is free. Once it is full, submissions are refused.'
      - alert: EpmNoWorker
        expr: max(epm_worker_slots) == 0 and max(epm_queue_waiting) > 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: 'Jobs are waiting, and no worker takes any.'
      - alert: EpmRequestsFail
        expr: sum(rate(epm_http_request_seconds_count{status=~"5.."}[5m])) / sum(rate(epm_http_request_seconds_count[5m])) > 0.02
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: 'Over 2% of requests fail, or are refused as busy.'
      - alert: EpmMailRefused
        expr: max(epm_mail_trouble{kind="refusing"}) == 1
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: 'The mail server refuses this site, so sign-in numbers do not go out. "epm status" has its answer.'
      - alert: EpmMailUnreachable
        expr: max(epm_mail_trouble{kind="unreachable"}) == 1 and max(epm_mail_waiting) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: 'The mail server cannot be reached, and mail is waiting for it.'
      - alert: EpmMailDeferred
        expr: max(epm_mail_trouble{kind="deferring"}) == 1
        for: 20m
        labels: { severity: warning }
        annotations:
          summary: 'The mail server keeps deferring mail. "epm status" has its answer.'
      - alert: EpmLongWait
        expr: max(epm_queue_oldest_seconds) > 300 and max(epm_queue_paused) == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: 'A job has waited for over five minutes. Add workers.'
      - alert: EpmQueuePaused
        expr: max(epm_queue_paused) == 1
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: 'The queue has been paused for half an hour.'
      - alert: EpmWorkerAiling
        expr: max(epm_workers{state=~"ailing|lost"}) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: 'A worker is silent, or takes no jobs for a fault. "epm status" says why.'
      - alert: EpmWorkerSlow
        expr: max(epm_workers_slow) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: 'A worker is much slower than the others, and may fail solutions that they pass.'
      - alert: EpmJobsRetried
        expr: sum(increase(epm_job_retries_total[10m])) > 20
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "Jobs keep being tried again. The workers' logs have the causes."
      - alert: EpmFailedJobs
        expr: max(epm_failed_jobs) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: 'Submissions have no verdict. Retry or dismiss them on the admin page.'
