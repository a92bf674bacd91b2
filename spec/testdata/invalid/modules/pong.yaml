passes: [{use: ../modules/ping.yaml}]
