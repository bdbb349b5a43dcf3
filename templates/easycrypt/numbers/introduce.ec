move=><%names%>.
