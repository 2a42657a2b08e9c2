apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: data
spec:
  accessModes: [ReadWriteMany]
  # A class of yours with hard links and atomic renames, writable by user 10001.
  # For NFS, its mountOptions must have lookupcache=positive.
  storageClassName: epm-shared
  resources:
    requests:
      storage: 100Gi
