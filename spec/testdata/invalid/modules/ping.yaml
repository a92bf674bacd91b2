passes: [{use: pong.yaml}]
