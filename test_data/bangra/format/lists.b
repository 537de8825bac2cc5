  plot north 
  tree ( oak
 elm ) ;
