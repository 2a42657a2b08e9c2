rule_files:
  - alerts.yml

tests:
  - name: a healthy site fires nothing
    interval: 1m
    input_series:
      - { series: 'up{job="epm-gateway"}', values: 1x40 }
      - { series: 'epm_redis_up', values: 1x40 }
      - { series: 'epm_data_up', values: 1x40 }
      - { series: 'epm_data_free_bytes', values: 50x40 }
      - { series: 'epm_data_size_bytes', values: 100x40 }
      - { series: 'epm_worker_slots', values: 4x40 }
      - { series: 'epm_queue_waiting{class="normal"}', values: 3x40 }
      - { series: 'epm_queue_oldest_seconds', values: 10x40 }
      - { series: 'epm_queue_paused', values: 0x40 }
      - { series: 'epm_workers{state="ailing"}', values: 0x40 }
      - { series: 'epm_workers{state="working"}', values: 2x40 }
      - { series: 'epm_workers_slow', values: 0x40 }
      - { series: 'epm_failed_jobs', values: 0x40 }
      - { series: 'epm_mail_trouble{kind="refusing"}', values: 0x40 }
      - { series: 'epm_mail_trouble{kind="unreachable"}', values: 0x40 }
      - { series: 'epm_mail_trouble{kind="deferring"}', values: 0x40 }
      - { series: 'epm_mail_waiting', values: 0x40 }
      - { series: 'epm_job_retries_total', values: 3x40 }
      - { series: 'epm_http_request_seconds_count{status="200"}', values: 0+100x40 }
      - { series: 'epm_http_request_seconds_count{status="503"}', values: 0+1x40 }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 35m
        exp_samples: []
  - name: each fault fires its alert
    interval: 1m
    input_series:
      - { series: 'up{job="epm-gateway"}', values: 0x40 }
      - { series: 'epm_redis_up', values: 0x40 }
      - { series: 'epm_data_up', values: 0x40 }
      - { series: 'epm_data_free_bytes', values: 5x40 }
      - { series: 'epm_data_size_bytes', values: 100x40 }
      - { series: 'epm_worker_slots', values: 0x40 }
      - { series: 'epm_queue_waiting{class="normal"}', values: 3x40 }
      - { series: 'epm_queue_oldest_seconds', values: 400x40 }
      - { series: 'epm_queue_paused', values: 0x40 }
      - { series: 'epm_workers{state="ailing"}', values: 1x40 }
      - { series: 'epm_workers{state="working"}', values: 2x40 }
      - { series: 'epm_workers_slow', values: 1x40 }
      - { series: 'epm_failed_jobs', values: 1x40 }
      - { series: 'epm_mail_trouble{kind="refusing"}', values: 1x40 }
      - { series: 'epm_mail_trouble{kind="unreachable"}', values: 1x40 }
      - { series: 'epm_mail_trouble{kind="deferring"}', values: 1x40 }
      - { series: 'epm_mail_waiting', values: 1x40 }
      - { series: 'epm_job_retries_total', values: 0+5x40 }
      - { series: 'epm_http_request_seconds_count{status="200"}', values: 0+100x40 }
      - { series: 'epm_http_request_seconds_count{status="503"}', values: 0+10x40 }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 35m
        exp_samples:
          - { labels: '{alertname="EpmNoGateway"}', value: 1 }
          - { labels: '{alertname="EpmRedisDown"}', value: 1 }
          - { labels: '{alertname="EpmDataVolumeDown"}', value: 1 }
          - { labels: '{alertname="EpmDataVolumeNearlyFull"}', value: 1 }
          - { labels: '{alertname="EpmNoWorker"}', value: 1 }
          - { labels: '{alertname="EpmRequestsFail"}', value: 1 }
          - { labels: '{alertname="EpmMailRefused"}', value: 1 }
          - { labels: '{alertname="EpmMailUnreachable"}', value: 1 }
          - { labels: '{alertname="EpmMailDeferred"}', value: 1 }
          - { labels: '{alertname="EpmLongWait"}', value: 1 }
          - { labels: '{alertname="EpmWorkerAiling"}', value: 1 }
          - { labels: '{alertname="EpmWorkerSlow"}', value: 1 }
          - { labels: '{alertname="EpmJobsRetried"}', value: 1 }
          - { labels: '{alertname="EpmFailedJobs"}', value: 1 }
  - name: a pause explains a long wait
    interval: 1m
    input_series:
      - { series: 'up{job="epm-gateway"}', values: 1x40 }
      - { series: 'epm_queue_oldest_seconds', values: 400x40 }
      - { series: 'epm_queue_paused', values: 1x40 }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 35m
        exp_samples:
          - { labels: '{alertname="EpmQueuePaused"}', value: 1 }
