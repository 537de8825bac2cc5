survey
plot
  tree oak
  tree elm
plot \ north
(beds;;)
row	one
(a \)
gate (open
fence]
