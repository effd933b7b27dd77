scale: 0.1
seconds: null
